;; Local procedures that become jumps, in every position, and some that must not.
(define (show x) (write x) (newline))

(define (in-operand n) (+ 1000 (let sum ((i 0) (s 0)) (if (> i n) s (sum (+ i 1) (+ s i))))))
(define (in-test items)
  (if (let search ((rest items)) (and (pair? rest) (let ((x (car rest))) (or (even? x) (search (cdr rest))))))
      'some
      'none))
(define (mutual n)
  (define (ping n hits) (if (= n 0) (list 'ping hits) (pong (- n 1) 'extra (+ hits 1))))
  (define (pong n extra hits) (if (= n 0) (list 'pong hits) (ping (- n 1) hits)))
  (cons 'end (if (odd? n) (let ((m (* n 1))) (ping m 0)) (pong n #f 0))))
;; The parameters of `finish` overlap the slot of `y`.
(define (join x)
  (define (finish a b c) (if (> a 9) (finish (- a 9) b c) (show (list a b c))))
  (let ((y (* x 2))) (if (> y 2) (finish y x 0) (finish 0 x y))))
(define (nested n)
  (let rows ((i 0) (all '()))
    (if (= i n)
        (reverse all)
        (let columns ((j 0) (all all))
          (if (> j i) (rows (+ i 1) all) (columns (+ j 1) (cons (+ (* 10 i) j) all)))))))
;; Each turn of a loop has its own variables.
(define (counters n)
  (do ((i 0 (+ i 1)) (all '() (cons (lambda () (set! i (+ i 10)) i) all)))
      ((= i n) (map (lambda (next) (next) (next)) all))))
(define (two-returns n)
  (define (down i) (if (< i 3) i (down (- i 3))))
  (list (down n) (down (+ n 1))))

(for-each (lambda (n) (show (list (in-operand n) (mutual n) (nested n) (counters n) (two-returns n)))) '(2 3))
(show (map in-test '((1 3) (1 2) ())))
(for-each join '(1 2))
