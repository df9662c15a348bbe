;; MIT Scheme's numeric procedures. Those for fixnums and flonums are second names.

;;; `(exact-nonnegative-integer? obj)`: whether `obj` is an exact integer of 0 or more.
(define (exact-nonnegative-integer? object) (and (exact-integer? object) (>= object 0)))

;;; `(exact-positive-integer? obj)`: whether `obj` is an exact integer of 1 or more.
(define (exact-positive-integer? object) (and (exact-integer? object) (> object 0)))

;;; `(exact-rational? obj)`: whether `obj` is an exact integer or fraction.
(define (exact-rational? object) (and (rational? object) (exact? object)))

(define (%checked-rational who number)
  (if (rational? number) number (%expected who "a finite real number" number)))

;;; `(floor->exact x)`: `(exact (floor x))`.
(define (floor->exact number) (exact (floor (%checked-rational 'floor->exact number))))

;;; `(ceiling->exact x)`: `(exact (ceiling x))`.
(define (ceiling->exact number) (exact (ceiling (%checked-rational 'ceiling->exact number))))

;;; `(round->exact x)`: `(exact (round x))`.
(define (round->exact number) (exact (round (%checked-rational 'round->exact number))))

;;; `(truncate->exact x)`: `(exact (truncate x))`.
(define (truncate->exact number) (exact (truncate (%checked-rational 'truncate->exact number))))

;;; `(log2 z)`: the logarithm to base 2.
(define (log2 number)
  (if (and (real? number) (positive? number) (finite? (inexact number)))
      (fllog2 (inexact number))
      (log (%checked-number 'log2 number) 2)))

;;; `(log10 z)`: the logarithm to base 10.
(define (log10 number)
  (if (and (real? number) (positive? number) (finite? (inexact number)))
      (fllog10 (inexact number))
      (log (%checked-number 'log10 number) 10)))

;;; `(fix:lsh fx count)`: `fx` shifted left, or for a negative `count` right, with zeros coming in.
(define (fix:lsh bits count) (if (fxnegative? count) (fxsrl bits (fx- count)) (fxsll bits count)))
