(define (f) (define a 1) (define a 2) a)
(define (g) (let ((b 1)) (define b 2) b))
; exit: 65
; stderr: :1:34: error[ML11]
; stderr: :2:34: error[ML11]
