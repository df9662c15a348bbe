(define (f? ready?) ready?)
(f? nowhere)
(define (g? done?) (f? done))
; exit: 65
; stderr: :2:5: error[ML05]
; stderr: :2:5: error[ML04]
; stderr: :3:24: error[ML05]
