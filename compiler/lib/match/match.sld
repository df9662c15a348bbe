;;; Pattern matching.
(define-library (microlisp match)
  (export match match-lambda match-lambda* match-let match-let* match-letrec))
