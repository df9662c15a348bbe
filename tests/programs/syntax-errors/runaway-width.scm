(define-syntax wider (syntax-rules () ((_ x ...) (wider x ... x ...))))
(wider 1)
; skip: debug
; exit: 65
; stderr: 2:1: error[SX07]: the expansion of `wider` does not end
