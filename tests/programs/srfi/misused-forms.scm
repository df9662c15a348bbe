; A misused form of a SRFI is reported in its own terms, at the user's code.
; exit: 65
; stderr: misused-forms.scm:8:
; stderr: `<...>` must come last
; stderr: misused-forms.scm:9:
; stderr: a claw of `and-let*` must be a variable
(import (scheme base) (srfi 2) (srfi 26))
(cut list <...> 1)
(and-let* (2) 1)
