;; Making and calling closures, some with assigned variables.
(import (scheme base) (scheme write))

(define (adder n) (lambda (x) (+ x n)))

(define (then first second) (lambda (x) (second (first x))))

(define (accumulator)
  (let ((total 0))
    (lambda (x) (set! total (+ total x)) total)))

;; A procedure that adds each of 1 to n.
(define (chain n)
  (if (= n 1) (adder 1) (then (chain (- n 1)) (adder n))))

(define (sum-over procedure count)
  (let ((add! (accumulator)))
    (do ((i 1 (+ i 1))) ((> i count) (add! 0))
      (add! (procedure i)))))

(define result
  (do ((turn 0 (+ turn 1))
       (total 0 (+ total (sum-over (chain 10) 10))))
      ((= turn 400000) total)))

(display (if (equal? result 242000000) "ok" result))
(newline)
