;; Byte orders.

;;; `(endianness name)`: the symbol `little` or `big`. Any other name is a syntax error.
(define-syntax endianness
  (syntax-rules ()
    ((_ name) (%one-of name little big))))

(define (%not-an-endianness who object)
  (%expected who "the endianness `little` or `big`" object))
