; MicroLisp: real arithmetic through small procedures, as in a course on numerical methods.
(define (square x) (* x x))
(define (close? a b tolerance) (< (abs (- a b)) tolerance))

(define (improve guess x)
  (if (close? (square guess) x 1e-12)
      guess
      (improve (/ (+ guess (/ x guess)) 2.0) x)))

; The height of a circle of radius 2, whose area between 0 and 1 is sqrt(3)/2 + pi/3.
(define (height x) (improve 1.0 (- 4.0 (square x))))

(define (slice x width)
  (* (/ width 6.0) (+ (height x) (* 4.0 (height (+ x (/ width 2.0)))) (height (+ x width)))))

(define (simpson i count sum)
  (if (< i count)
      (simpson (+ i 1.0) count (+ sum (slice (/ i count) (/ 1.0 count))))
      sum))

(display (if (close? (simpson 0.0 200000.0 0.0) 1.9132229549810362 1e-9) "ok" "wrong"))
(newline)
