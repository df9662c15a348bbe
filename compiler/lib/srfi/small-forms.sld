;;; Recursive values.
(define-library (srfi 31)
  (export rec))

;;; Iterative lazy algorithms.
(define-library (srfi 45)
  (export delay eager force (rename delay-force lazy)))

;;; Assumptions.
(define-library (srfi 145)
  (export assume))
