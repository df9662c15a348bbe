;; R6RS's tests for numbers that equal one of a narrower kind, and the range of fixnums.

;;; `(real-valued? obj)`: whether it is a number whose imaginary part is zero, exact or not.
(define (real-valued? object)
  (and (number? object) (zero? (imag-part object))))

;;; `(rational-valued? obj)`: whether it is a number that is `=` to a rational one.
(define (rational-valued? object)
  (and (real-valued? object) (rational? (real-part object))))

;;; `(integer-valued? obj)`: whether it is a number that is `=` to an integer.
(define (integer-valued? object)
  (and (real-valued? object) (integer? (real-part object))))

;;; `(fixnum-width)`: the number of bits in a fixnum, sign included.
(define (fixnum-width) fx-width)

;;; `(least-fixnum)`: the most negative fixnum.
(define (least-fixnum) fx-least)

;;; `(greatest-fixnum)`: the largest fixnum.
(define (greatest-fixnum) fx-greatest)
