(define f (lambda (x) x))
(f 1)
(define g 1)
(define (g x) x)
(g g)
(if (missing 1) 1 2)
; exit: 65
; stderr: :1:12: error[ML16]
; stderr: :4:10: error[ML06]
; stderr: :6:6: error[ML01]
