;; Hash tables keyed by integers, strings and lists.
(import (scheme base) (scheme write) (srfi 69))

;; Counts each of `distinct` keys four times, deletes every other one, and sums what is left.
(define (tally table distinct key)
  (do ((i 0 (+ i 1))) ((= i (* 4 distinct)))
    (hash-table-update!/default table (key (modulo (* i 7919) distinct)) (lambda (n) (+ n 1)) 0))
  (do ((i 0 (+ i 2))) ((= i distinct))
    (hash-table-delete! table (key i)))
  (do ((i 0 (+ i 1))
       (total 0 (+ total (hash-table-ref/default table (key i) 0))))
      ((= i distinct) total)))

(define (point i) (list (quotient i 100) (remainder i 100)))

(define result
  (do ((turn 0 (+ turn 1))
       (total 0 (+ total
                   (tally (make-hash-table eqv?) 100000 (lambda (i) (* i 3)))
                   (tally (make-hash-table string=? string-hash) 20000 number->string)
                   (tally (make-hash-table equal?) 5000 point))))
      ((= turn 2) total)))

(display (if (equal? result 500000) "ok" result))
(newline)
