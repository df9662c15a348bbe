;; Code stores a constant without the write barrier. The symbol must outlive the code that named it.
(import (scheme base) (scheme write) (scheme eval))

(define names (make-vector 40 #f))
(define (name n) (string-append "name-" (number->string n)))

(do ((n 0 (+ n 1))) ((= n 40))
  ((eval `(lambda (names) (vector-set! names ,n ',(string->symbol (name n))))
         (environment '(scheme base)))
   names)
  (do ((turn 0 (+ turn 1))) ((= turn n)) (string->symbol (name (- -1 turn)))))

(write (let loop ((n 0))
         (cond ((= n 40) 'kept)
               ((string=? (symbol->string (vector-ref names n)) (name n)) (loop (+ n 1)))
               (else n))))
(newline)
