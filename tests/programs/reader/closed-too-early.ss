(define (f x)
  (display x))
  (+ x 1))
(f 1)
; exit: 65
; stderr: :3:10: error[RD02]
