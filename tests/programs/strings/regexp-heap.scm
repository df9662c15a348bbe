; The matcher's own memory counts toward the heap limit.
; run: --max-heap 4M
; exit: 75
; stderr: heap
(import (scheme base) (srfi 115))
(regexp-search '(* ($ ($ ($ any)))) (make-string 500000 #\a))
