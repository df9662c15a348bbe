(define (greeting) "hello")
(define name "Ann")
(define (f) "dropped" 1)
(sqrt "4")
; exit: 65
; stderr: :1:20: error[ML15]
; stderr: :2:14: error[ML15]
; stderr: :3:13: error[ML15]
; stderr: :4:7: error[ML04]
