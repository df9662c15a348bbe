(define port (open-output-string))
(define line (make-string 1000 #\x))
(guard (e (#t (display "caught"))) (let forever () (write-string line port) (forever)))
; run: --max-heap 4M
; exit: 75
; stderr: --max-heap
