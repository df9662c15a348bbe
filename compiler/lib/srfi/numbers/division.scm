;; SRFI 141: the four ways to divide integers that R7RS lacks. Each takes `who`, and gives the
;; quotient and the remainder.

(define (%check-division who dividend divisor)
  (unless (integer? dividend) (%expected who "an integer" dividend))
  (unless (integer? divisor) (%expected who "an integer" divisor))
  (when (zero? divisor) (%error who "division by zero; the dividend is" dividend)))

;; Rounds the quotient down, and then up by one if `(up? quotient remainder)`.
(define (%divide-rounding who up? dividend divisor)
  (%check-division who dividend divisor)
  (let ((whole (floor-quotient dividend divisor)) (rest (floor-remainder dividend divisor)))
    (if (up? whole rest) (values (+ whole 1) (- rest divisor)) (values whole rest))))

(define (%ceiling-divide who dividend divisor)
  (%divide-rounding who (lambda (whole rest) (not (zero? rest))) dividend divisor))

(define (%round-divide who dividend divisor)
  (define (up? whole rest)
    (let ((twice (abs (+ rest rest))) (size (abs divisor)))
      (or (> twice size) (and (= twice size) (odd? whole)))))
  (%divide-rounding who up? dividend divisor))

(define (%euclidean-divide who dividend divisor)
  (%check-division who dividend divisor)
  (div-and-mod dividend divisor))

(define (%balanced-divide who dividend divisor)
  (%check-division who dividend divisor)
  (div0-and-mod0 dividend divisor))

;;; `(ceiling/ n1 n2)`: two values, those of `ceiling-quotient` and `ceiling-remainder`.
(define (ceiling/ dividend divisor) (%ceiling-divide 'ceiling/ dividend divisor))

;;; `(ceiling-quotient n1 n2)`: the quotient rounded up.
(define (ceiling-quotient dividend divisor)
  (let-values (((whole rest) (%ceiling-divide 'ceiling-quotient dividend divisor))) whole))

;;; `(ceiling-remainder n1 n2)`: the remainder that `ceiling-quotient` leaves.
(define (ceiling-remainder dividend divisor)
  (let-values (((whole rest) (%ceiling-divide 'ceiling-remainder dividend divisor))) rest))

;;; `(round/ n1 n2)`: two values, those of `round-quotient` and `round-remainder`.
(define (round/ dividend divisor) (%round-divide 'round/ dividend divisor))

;;; `(round-quotient n1 n2)`: the nearest quotient, or the even one in a tie.
(define (round-quotient dividend divisor)
  (let-values (((whole rest) (%round-divide 'round-quotient dividend divisor))) whole))

;;; `(round-remainder n1 n2)`: the remainder that `round-quotient` leaves.
(define (round-remainder dividend divisor)
  (let-values (((whole rest) (%round-divide 'round-remainder dividend divisor))) rest))

;;; `(euclidean/ n1 n2)`: two values, those of `euclidean-quotient` and `euclidean-remainder`.
(define (euclidean/ dividend divisor) (%euclidean-divide 'euclidean/ dividend divisor))

;;; `(euclidean-quotient n1 n2)`: the quotient whose remainder is not negative.
(define (euclidean-quotient dividend divisor)
  (let-values (((whole rest) (%euclidean-divide 'euclidean-quotient dividend divisor))) whole))

;;; `(euclidean-remainder n1 n2)`: the remainder that `euclidean-quotient` leaves.
(define (euclidean-remainder dividend divisor)
  (let-values (((whole rest) (%euclidean-divide 'euclidean-remainder dividend divisor))) rest))

;;; `(balanced/ n1 n2)`: two values, those of `balanced-quotient` and `balanced-remainder`.
(define (balanced/ dividend divisor) (%balanced-divide 'balanced/ dividend divisor))

;;; `(balanced-quotient n1 n2)`: the quotient whose remainder is nearest to zero, and negative in a
;;; tie.
(define (balanced-quotient dividend divisor)
  (let-values (((whole rest) (%balanced-divide 'balanced-quotient dividend divisor))) whole))

;;; `(balanced-remainder n1 n2)`: the remainder that `balanced-quotient` leaves.
(define (balanced-remainder dividend divisor)
  (let-values (((whole rest) (%balanced-divide 'balanced-remainder dividend divisor))) rest))
