(define (f x)
  (display x
  (newline))
(define (g x) x)
(define (h x)
  (g x)
(define (k) (f (h 1)))
; exit: 65
; stderr: :2:3: error[RD01]
; stderr: :5:1: error[RD01]
