; A procedure sees what its file defines later, though a `load` stands between them.
(define (early) (list (later 1) (assert 1 2) (cons 1 2)))
(load "macro.inc")
(define-syntax later (syntax-rules () ((_ x) (sooner x))))
(define-syntax sooner (syntax-rules () ((_ x) (+ x 1))))
(define (assert a b) 'own-assert)
(define (cons a b) 'own-cons)
(write (early))
(newline)
