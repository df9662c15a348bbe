(define (factorial n) (if (< n 2) 1 (* n (factorial (- n 1)))))
(define (small? x) (< x limit))
(small? 3)
(define limit (/ (factorial 4) 16))
limit
(factorial 10)
