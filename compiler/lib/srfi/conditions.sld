;;; Exceptions.
(define-library (srfi 34)
  (export guard raise with-exception-handler))

;;; Conditions.
(define-library (srfi 35)
  (export &condition &error &message &serious %srfi-35:condition condition-has-type?
          condition-message condition-ref condition-type? condition? define-condition-type error?
          extract-condition make-compound-condition make-condition make-condition-type
          message-condition? serious-condition?))
