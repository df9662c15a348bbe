; exit: 65
; stderr: faults.scm:13:1: error[MA04]: the transformer of `first-of` failed: car: expected a pair, but got 5
; stderr: faults.scm:15:1: error[MA03]: pair-of: this form matches none of the patterns
; stderr: faults.scm:16:17: error[SX01]: `if` needs a test
; stderr: faults.scm:18:1: error[MA04]: the transformer of `bare` gave the symbol `x`
; stderr: faults.scm:19:47: error[MA05]: `n` has no value yet
; stderr: faults.scm:20:61: error[MA05]: `a` is a pattern variable
; stderr: faults.scm:22:1: error[MA04]: the transformer of `writes` failed: open-output-file: the sandbox
; stderr: faults.scm:24:1: error[MA04]: the transformer of `peeks` failed: get-environment-variable: the sandbox
; stderr: faults.scm:26:1: error[MA04]: the transformer of `now` failed: current-second: a macro cannot
; stderr: faults.scm:28:1: error[MA04]: the transformer of `opaque` gave a value that is not syntax
(define-macro (first-of x) (car x))
(first-of 5)
(define-syntax pair-of (lambda (form) (syntax-case form () ((_ a b) #'(cons a b)))))
(pair-of 1)
(pair-of 1 (not (if)))
(define-syntax bare (lambda (form) 'x))
(bare)
(define (f n) (define-syntax m (lambda (form) n)) 1)
(define-syntax m (lambda (form) (syntax-case form () ((_ a) a))))
(define-macro (writes) (open-output-file "never"))
(writes)
(define-macro (peeks) (get-environment-variable "HOME"))
(peeks)
(define-macro (now) (current-second))
(now)
(define-macro (opaque) car)
(opaque)
