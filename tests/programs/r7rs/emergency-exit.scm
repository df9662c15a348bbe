; `emergency-exit` runs no after thunk, and `#f` means failure.
; exit: 1
(import (scheme base) (scheme process-context) (scheme write))
(display "kept\n")
(dynamic-wind list (lambda () (emergency-exit #f)) (lambda () (display "not run")))
