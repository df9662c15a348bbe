;; Formatting with combinators: a table of padded words and numbers.
(import (scheme base) (scheme write) (scheme show))

;; Each row is 50 characters long, with its newline.
(define (row-of n)
  (each (padded 5 n)
        " "
        (fitted/right 10 "item-" n "-of-many")
        (padded 12 (numeric/comma (* n 1009)))
        (with ((precision 2)) (padded 9 (/ n 8.0)))
        " "
        (joined written (list 'a (modulo n 10) "b") ",")
        (space-to 49)
        nl))

(define (table) (show #f (joined/range row-of 0 1000)))

(define result
  (do ((turn 0 (+ turn 1)) (total 0 (+ total (string-length (table))))) ((= turn 20) total)))

(display (if (equal? result 1000000) "ok" result))
(newline)
