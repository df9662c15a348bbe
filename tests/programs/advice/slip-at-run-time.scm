(define (f x) (x + 1))
(f 2)
; exit: 70
; stderr: it is not a procedure: 2; did you mean `(+ x 1)`?
