; Padding counts toward the heap limit.
; run: --max-heap 4M
; exit: 75
; stderr: heap
(format "~1000000000000a" 1)
