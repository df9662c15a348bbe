; A port that gives one character at a time does not make a long read start over for each.
; run: --fuel 10000000
; skip: stress
(import (scheme base) (scheme write) (rnrs io simple)
        (only (rnrs io ports) make-custom-textual-input-port get-line))

(define left 50000)
(define (read! text start count)
  (string-set! text start #\a)
  (set! left (- left 1))
  (if (< left 0) 0 1))
(display (string-length (get-line (make-custom-textual-input-port "slow" read! #f #f #f))))
