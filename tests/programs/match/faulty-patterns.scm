; exit: 65
; stderr: an ellipsis must follow a pattern, and only once in a list
; stderr: `***` needs one pattern on each side
; stderr: a `get!` or `set!` pattern must be part of a pair
; stderr: a clause needs a pattern and a body
(import (scheme base) (microlisp match))
(match '() ((a ... b ...) a))
(match '() ((a *** b c) a))
(match '() ((set! a) a))
(match '() (a))
