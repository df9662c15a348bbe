;; Short-lived allocation: lists are built, mirrored, summed and dropped.
(import (scheme base) (scheme write))

(define (count-up n)
  (let loop ((i n) (numbers '()))
    (if (= i 0) numbers (loop (- i 1) (cons i numbers)))))

(define (mirror numbers)
  (let loop ((rest numbers) (mirrored '()))
    (if (null? rest) mirrored (loop (cdr rest) (cons (car rest) mirrored)))))

(define (sum numbers)
  (let loop ((rest numbers) (total 0))
    (if (null? rest) total (loop (cdr rest) (+ total (car rest))))))

(define result
  (do ((turn 0 (+ turn 1))
       (total 0 (+ total (sum (mirror (count-up 1000))))))
      ((= turn 10000) total)))

(display (if (equal? result 5005000000) "ok" result))
(newline)
