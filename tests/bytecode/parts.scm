; The file holds the code up to the `eval`, and the rest as source.
(define-syntax square-of (lambda (form) (syntax-case form () ((_ n) #'(* n n)))))
(define side 3)
(eval '(define-syntax twice (syntax-rules () ((_ e) (list e e)))))
(write (twice (square-of side)))
(newline)
