(define (greet) (list (quote hello) name))
(define-syntax loud (syntax-rules () ((_ e) (list e e))))
