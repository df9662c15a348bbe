;;; Sorting and merging by keys.
(define-library (srfi 95)
  (export merge merge! sort sort! sorted?))
