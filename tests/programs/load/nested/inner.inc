(define-syntax sum (syntax-rules () ((_ x ...) (+ x ...))))
(define-syntax unless* (syntax-rules () ((_ test value) (if test #f value))))
