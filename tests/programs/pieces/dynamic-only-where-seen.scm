; lang: pieces-dynamic
; `n` and `k` are seen from other procedures, and `m` is not.
(define (peek) n)
(define (twice n) (* 2 (same n)))
(define (same n) n)
(define (bump!) (set! k (+ k 1)))
(define (relay m) (if (= m 0) (peek) (relay (- m 1))))
(define (count n k) (bump!) (bump!) (list (twice 1) n k (relay 3) (let ((n 9)) (relay 1)) (peek)))
(count 5 10)
(define (later n) (delay n))
(let ((n 'forcer)) (force (later 'maker)))
(define (spin n) (if (= n 0) 'done (bounce (- n 1))))
(define (bounce m) (spin m))
(spin 3000)
