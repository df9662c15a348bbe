(define-syntax two (syntax-rules () ((_ a b) (list a b))))
(define-syntax zip (syntax-rules () ((_ (a ...) (b ...)) '((a b) ...))))
(define-syntax name (syntax-rules () ((_ (x ...)) (syntax-error "not a name:" (x ...)))))
(define-syntax bind (syntax-rules () ((_ x) (let ((x 1)) x))))
;; Each error points at the use, or into it.
(two 1)
(zip (1 2) (3))
(name (f x))
(bind 5)
; exit: 65
; stderr: 6:1: error[MA02]: this use of `two`
; stderr: 7:1: error[MA02]: `zip` repeats `a` and `b` together, but this use gives 2 of one and 1
; stderr: 8:1: error[MA03]: not a name: (f x)
; stderr: 9:7: error[SX01]: `let` needs a name here, not `5`
