; `exit` runs the outstanding after thunks, innermost first, and no handler sees it.
; exit: 3
(import (scheme base) (scheme process-context) (scheme write))
(define (within name thunk) (dynamic-wind list thunk (lambda () (display name) (newline))))
(within 'outer (lambda () (guard (c (#t (display "caught"))) (within 'inner (lambda () (exit 3))))))
(display "not reached")
