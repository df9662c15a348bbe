;;; Basic format strings.
(define-library (srfi 28)
  (export format))

;;; Intermediate format strings.
(define-library (srfi 48)
  (export %srfi-48:format))

;;; Formatted output and pretty printing, as in Chez Scheme and MIT Scheme.
(define-library (microlisp format)
  (export format fprintf pp pretty-print printf))
