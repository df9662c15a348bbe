(lambda (a a) a)
(let ((x 1) (x 2)) x)
(define-record-type t #f #f f f)
(define-syntax m (syntax-rules () ((_ p p) p)))
(let-values (((a) 1) ((a) 2)) a)
; exit: 65
; stderr: 1:12: error[SX03]: the parameter `a`
; stderr: 2:14: error[SX03]: the name `x`
; stderr: 3:31: error[SX03]: the field `f`
; stderr: 4:41: error[SX03]: the pattern variable `p`
; stderr: 5:24: error[SX03]
