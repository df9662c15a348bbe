; run: --max-heap 16M
;; A power of two needs no scratch space, so one that takes half of the heap is allowed.
(display (integer-length (expt 4 32000000)))
