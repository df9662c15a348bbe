;; Calls that are not in tail position, and small integers.
(import (scheme base) (scheme write))

(define (fib n)
  (if (< n 2)
      n
      (+ (fib (- n 1)) (fib (- n 2)))))

(define result (fib 38))

(display (if (equal? result 39088169) "ok" result))
(newline)
