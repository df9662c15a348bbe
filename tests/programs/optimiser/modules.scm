;; Top-level forms that give procedures private state, and early exits in a program with no winds.
(define (show x) (write x) (newline))
(define (make-counter n) (lambda () (set! n (+ n 1)) n))
(define (field index) (define (get v) (vector-ref v index)) get)

(define a (make-counter 0))
(define b (make-counter (begin (display "made ") 10)))
(define second (field 1))
(define total (let* ((items (list 1 2 3)) (sum (apply + items))) (lambda () sum)))
(define push! #f)
(define items #f)
(let ((stack '()))
  (set! push! (lambda (x) (set! stack (cons x stack))))
  (set! items (lambda () stack)))
(push! (a))
(push! (a))
(show (list (items) (b) (second #(x y)) (total) (eq? a b)))

(define (product numbers)
  (cons 'product
        (call/cc (lambda (exit)
                   (let next ((rest numbers) (result 1))
                     (if (null? rest)
                         result
                         (next (cdr rest) (* result (if (zero? (car rest)) (exit 'zero) (car rest))))))))))
(show (map product '((2 3) (2 0 x))))
