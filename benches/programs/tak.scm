;; Takeuchi's function: nested calls and tail calls, with three arguments.
(import (scheme base) (scheme write))

(define (tak x y z)
  (if (< y x)
      (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))
      z))

(define result (tak 34 16 8))

(display (if (equal? result 9) "ok" result))
(newline)
