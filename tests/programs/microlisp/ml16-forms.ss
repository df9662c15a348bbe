(let* () 1)
(display 'x)
(begin 1 2)
(let loop ((i 0)) (loop i))
(define (f . rest) rest)
(define (g) (define (h) 1) (h))
#\a
; exit: 65
; stderr: :1:2: error[ML16]
; stderr: --lang scheme
; stderr: :2:10: error[ML16]
; stderr: :3:2: error[ML16]
; stderr: :4:6: error[ML16]
; stderr: :5:14: error[ML16]
; stderr: :6:22: error[ML16]
; stderr: :7:1: error[ML16]
