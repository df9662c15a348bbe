(define (sign x) (cond ((< x 0) -1) ((> x 0) 1)))
(sign 0)
(sign 2)
(+ (sign 0))
; exit: 70
; stderr: no value
; stderr: :4:1
