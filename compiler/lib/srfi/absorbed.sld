;; The SRFIs that became part of R7RS.

;;; Conditional expansion.
(define-library (srfi 0)
  (export cond-expand))

;;; String ports.
(define-library (srfi 6)
  (export get-output-string open-input-string open-output-string))

;;; Record types.
(define-library (srfi 9)
  (export define-record-type))

;;; Binding multiple values.
(define-library (srfi 11)
  (export let*-values let-values))

;;; Procedures of several arities.
(define-library (srfi 16)
  (export case-lambda))

;;; Reporting errors.
(define-library (srfi 23)
  (export error))

;;; Parameter objects.
(define-library (srfi 39)
  (export make-parameter parameterize))

;;; `=>` in the clauses of `case`.
(define-library (srfi 87)
  (export => case else))

;;; Environment variables.
(define-library (srfi 98)
  (export get-environment-variable get-environment-variables))
