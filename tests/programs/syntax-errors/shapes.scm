(if)
(if 1 2 3 4)
(let (x 1) x)
(lambda (a 1) a)
(lambda (a))
(set! 1 2)
()
(list . 1)
(cond (else 1) (#t 2))
(case 1 ((2 . 3) 4))
(define y 1 2)
(quote)
(do ((i 0)))
(define-record-type t (make z) t? (x t-x))
`,@y
; exit: 65
; stderr: 1:1: error[SX01]: `if` needs a test
; stderr: 2:11: error[SX01]: `if` takes only
; stderr: 3:7: error[SX01]: `let` needs a binding
; stderr: 4:12: error[SX01]: `lambda` needs a name here, not `1`
; stderr: 5:1: error[SX01]: `lambda` needs a body
; stderr: 6:7: error[SX01]: `set!` needs a name
; stderr: 7:1: error[SX01]: `()` is a call
; stderr: 8:1: error[SX01]: a call cannot have a dot
; stderr: 9:8: error[SX01]: `cond` can have `else` only
; stderr: 10:10: error[SX01]: `case` needs a list of data
; stderr: 11:13: error[SX01]: `define` takes only one value
; stderr: 12:1: error[SX01]: `quote` needs one datum
; stderr: 13:1: error[SX01]: `do` needs
; stderr: 14:29: error[SX01]: `z` is not a field
; stderr: 15:2: error[SX01]: `unquote-splicing` must stand
