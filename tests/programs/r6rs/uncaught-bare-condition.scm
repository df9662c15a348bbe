; A condition without a message is shown by its types.
; exit: 70
; stderr: uncaught condition [&warning]
(import (rnrs))
(raise (make-warning))
