; The compositions of car and cdr.
(import (scheme base) (scheme write) (scheme cxr))
(include "examples.inc")

; Each leaf spells the accessor that reaches it.
(define (tree depth path)
  (if (= depth 0)
      (string->symbol path)
      (cons (tree (- depth 1) (string-append "a" path))
            (tree (- depth 1) (string-append "d" path)))))

(define-syntax paths
  (syntax-rules ()
    ((_ depth (accessor path) ...)
     (begin (examples (accessor (tree depth "")) => path) ...
            (misuses (accessor (tree (- depth 1) "")) ...)))))

(paths 1 (car a) (cdr d))
(paths 2 (caar aa) (cadr ad) (cdar da) (cddr dd))
(paths 3 (caaar aaa) (caadr aad) (cadar ada) (caddr add)
         (cdaar daa) (cdadr dad) (cddar dda) (cdddr ddd))
(paths 4 (caaaar aaaa) (caaadr aaad) (caadar aada) (caaddr aadd)
         (cadaar adaa) (cadadr adad) (caddar adda) (cadddr addd)
         (cdaaar daaa) (cdaadr daad) (cdadar dada) (cdaddr dadd)
         (cddaar ddaa) (cddadr ddad) (cdddar ddda) (cddddr dddd))

(display "done\n")
