; exit: 70
; stderr: car: expected a pair, but got 1
; stderr: uncaught.scm:5
(import (scheme base) (microlisp control))
(define (first-of x) (+ 1 (car x)))
(reset (first-of (shift k (k 1))))
