; stderr: arity-warning.scm:7:8: warning[CG01]: `f` takes 1 argument, but this call gives it 2
; stderr: warning[CG01]: `g` takes 1 or at least 3 arguments, but this call gives it 2
; stderr: warning[CG01]: `cons` takes 2 arguments, but this call gives it 0
; compile: --deny-warnings
; exit: 65
(define (f x) x)
(if #f (f 1 2))
(define g (case-lambda ((a) a) ((a b c . more) a)))
(if #f (g 1 2))
(if #f (cons))
