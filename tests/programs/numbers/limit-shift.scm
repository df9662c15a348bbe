; run: --max-heap 16M
; exit: 75
; stderr: --max-heap
;; The size of the result is known before any of it is made.
(display (even? (arithmetic-shift 1 (expt 10 30))))
