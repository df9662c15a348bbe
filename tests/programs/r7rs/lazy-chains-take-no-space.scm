; A chain of promises or lazy streams is forced in a heap and a stack too small to hold it.
; run: --max-heap 16M --max-stack 1M
; skip: stress
; skip: debug
(define (countdown n) (if (= n 0) (delay 'end) (delay-force (countdown (- n 1)))))
(define (from n) (cons-stream n (from (+ n 1))))
(define (large? n) (> n 2000000))
(write-line (force (countdown 2000000)))
(write-line (stream-car (stream-filter large? (stream-from 0))))
(write-line (stream-ref (stream-from 0) 2000000))
(write-line (stream-car (stream-filter large? (from 0))))
(write-line (stream-ref (stream-map - (from 0)) 2000000))
