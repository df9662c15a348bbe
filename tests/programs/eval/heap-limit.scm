; run: --max-heap 8M
(define-syntax wider (syntax-rules () ((_ x ...) (wider x ... x ...))))
(guard (e (#t 'caught)) (eval '(wider 1) (interaction-environment)))
; exit: 75
; stderr: heap
