;; The names of R5RS that the later report changed.

;;; `(exact->inexact z)`: the same as `inexact`.
(define (exact->inexact number)
  (if (number? number) (inexact number) (%expected 'exact->inexact "a number" number)))

;;; `(inexact->exact z)`: the same as `exact`.
(define (inexact->exact number)
  (if (number? number) (exact number) (%expected 'inexact->exact "a number" number)))
