(import (scheme base) (scheme write) (srfi 42) (srfi 78))

(check (* 2 3) => 6)
(check-ec (:range n 4) (* n 2) (=> =) (+ n n 0.0))
(write (list (check-passed? 2) (check-passed? 1)))
(newline)

(check-set-mode! 'report-failed)
(check 1 => 1)
(check-ec (:integers n) (< (square n) 5) => #t (n))
(check-set-mode! 'summary)
(check (list 1) (=> eq?) (list 1))
(check-report)

(check-reset!)
(check-set-mode! 'off)
(check (car '()) => 'never)
(write (check-passed? 0))
(newline)
