; A call that only leads to `eval` changes the later forms too.
(define (install! form) (eval form (interaction-environment)))
(for-each install! '((define-syntax swap (syntax-rules () ((_ a b) (list b a))))))
(write (swap 1 2))
(install! '(define-syntax quoted (syntax-rules () ((_ x) 'x))))
(write (quoted unknown))
(newline)
