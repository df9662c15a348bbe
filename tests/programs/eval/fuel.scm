; run: --fuel 100000
(define-syntax again (syntax-rules () ((_) (again))))
(guard (e (#t 'caught)) (eval '(again) (interaction-environment)))
; exit: 75
; stderr: fuel
