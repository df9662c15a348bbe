; stderr: warning[CG01]: `negate` takes 1 argument, but this call gives it 2
; compile: --deny-warnings
; exit: 65
(define-syntax call-by-flag
  (syntax-rules ()
    ((_ two? f) (if two? (f 1 2) (f 1)))))
(define (negate x) (- x))
(call-by-flag #t negate)
