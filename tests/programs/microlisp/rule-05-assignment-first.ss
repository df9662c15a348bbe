; The definition runs before the assignment, and not again.
(set! total (noisy 5))
(define total (noisy 1))
(define (noisy x) (display x) (newline) x)
total
(set! limit 7)
(define limit 2)
limit
