(define (spin n) (spin n))
(define spare 1)
(let ((a 1)) 2)
; compile: --deny-warnings
; exit: 65
; stderr: :1:10:
; stderr: `spin` is never used
; stderr: `spare` is never used
; stderr: `a` is never used
