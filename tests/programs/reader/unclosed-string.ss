(define (f)
  (display "one)
  (display "two")
  (g))
(define (g) 1)
; exit: 65
; stderr: :2:12: error[RD03]
