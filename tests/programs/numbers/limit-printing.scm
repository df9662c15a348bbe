; run: --max-heap 8M
; exit: 75
; stderr: --max-heap
;; The number fits, but its digits do not.
(display (string-length (number->string (arithmetic-shift 1 16000000) 2)))
