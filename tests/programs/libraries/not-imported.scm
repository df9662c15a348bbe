(import (scheme base))
(display "not visible")
; exit: 70
; stderr: display
