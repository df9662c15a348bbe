(import (scheme base) (scheme write) (microlisp match))

(define-syntax try
  (syntax-rules ()
    ((_ pattern result value ...)
     (begin (write (map (match-lambda (pattern result) (_ 'no)) (list value ...)))
            (newline)))))

(define ring (list 1 2 3))
(set-cdr! (cddr ring) ring)

(try (a ...) a '() '(1 2) '(1 . 2) ring)
(try (a b ... c d) (list a b c d) '(1 2 3) '(1 2 3 4 5) '(1 2) ring)
(try #(a b ___ c) (list a b c) #(1 2) #(1 2 3 4) #(1))
(try ((key value ...) ...) (list key value) '((a 1 2) (b)) '((a 1) b))
(try (a ... . tail) (list a tail) '(1 2 . 3) 4)
(try ((? odd? n) **1) n '(1 3) '() '(1 2))
(try (n =.. 2 last) (list n last) '(1 2 3) '(1 2) '(1 2 3 4))
(try #(n *.. 1 2) n #() #(1) #(1 2) #(1 2 3))
(try (n ..2) n '(1) '(1 2) '(1 2 3))
(try ((n ...) (n ...)) n '((1 2) (1 2)) '((1 2) (1 3)))
(try ((or (a) a) ...) a '((1) 2 (3)))
