(define-syntax more (syntax-rules () ((_) (begin (more) (more)))))
(more)
; skip: debug
; exit: 65
; stderr: 2:1: error[SX07]: the expansion of `more` does not end
