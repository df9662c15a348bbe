(define-syntax deeper (syntax-rules () ((_) (list (deeper)))))
(deeper)
; exit: 65
; stderr: 2:1: error[SX07]: the expansion of `deeper` is nested more than 50000
