;;; `and-let*`.
(define-library (srfi 2)
  (export and-let*))

;;; `receive`.
(define-library (srfi 8)
  (export receive))
