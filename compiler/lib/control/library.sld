;;; Delimited continuations.
(define-library (microlisp control)
  (export abort-to-prompt call-with-prompt call/ec let/ec make-prompt-tag
          %control:reset %control:shift))
