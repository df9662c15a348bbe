; A name that `(chezscheme)` lacks stops only a program that reaches it.
; exit: 70
; stderr: `make-mutex` is not defined
(import (rnrs) (only (chezscheme) make-mutex printf))
(printf "reached~%")
(make-mutex)
