(define-syntax first-of (syntax-rules () ((_ x) (car x))))
(first-of 5)
; exit: 70
; stderr: error-at-use.scm:2:1
