(define (area r)
  (let ((square (* r r))
    (* pi square)))

(define (f x) (cube (area x)))
; exit: 65
; stderr: :2:8: error[RD01]
; stderr: :5:16: error[ML01]
