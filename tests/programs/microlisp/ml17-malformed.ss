()
(define)
(define x)
(if #t 1 2 3)
(let (a 1) a)
(cond (else 1) (#t 2))
(define (f))
(+ 1 (define y 2))
; exit: 65
; stderr: :1:1: error[ML17]
; stderr: :2:1: error[ML17]
; stderr: :3:1: error[ML17]
; stderr: :4:1: error[ML17]
; stderr: :5:7: error[ML17]
; stderr: :6:8: error[ML17]
; stderr: :7:1: error[ML17]
; stderr: :8:6: error[ML17]
