(define-syntax a (syntax-rules () ((_ x ...) x)))
(define-syntax b (syntax-rules () ((_ x) (x ...))))
(define-syntax c (syntax-rules () ((_ x ... y ...) 1)))
(define-syntax d "rules")
(define-syntax e (syntax-rules () (_)))
;; The uses of a faulty macro are not reported too.
(a () ())
; exit: 65
; stderr: 1:46: error[MA01]: `x` needs more ellipses
; stderr: 2:45: error[MA01]: this ellipsis follows no pattern variable
; stderr: 3:47: error[MA01]: a list pattern may have only one
; stderr: 4:18: error[MA01]: `"rules"` is not a transformer
; stderr: 5:35: error[MA01]: a rule is
