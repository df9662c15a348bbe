; MicroLisp: square roots by Newton's method. A name that ends in ? is a bool; all others are reals.
(define tolerance 1e-12)

(define (square x) (* x x))
(define (close? a b) (< (abs (- a b)) tolerance))

(define (improve guess x)
  (cond ((close? (square guess) x) guess)
        (else (improve (/ (+ guess (/ x guess)) 2) x))))

(define (root x) (improve 1 x))

; The value of each top-level expression is printed.
(root 2)
(root 144)
(close? (root pi) (sqrt pi))
