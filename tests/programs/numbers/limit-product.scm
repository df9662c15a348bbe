; run: --max-heap 4M
; exit: 75
; stderr: --max-heap
;; A product that would not fit is refused before it is computed.
(let grow ((n (arithmetic-shift 1 8000000)))
  (grow (* n n)))
