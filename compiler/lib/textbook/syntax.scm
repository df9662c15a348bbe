;; Forms from older Schemes.

;;; `(assert expression [message irritant ...])`: an error, which shows `expression`, if it is
;;; false.
(define-syntax assert
  (syntax-rules ()
    ((_ expression) (or expression (%error 'assert "assertion failed:" 'expression)))
    ((_ expression message irritant ...) (or expression (error message irritant ...)))))

;;; `(named-lambda (name . formals) body ...)`: a `lambda` that has this name in messages.
(define-syntax named-lambda
  (syntax-rules ()
    ((_ (name . formals) body1 body2 ...) (let ((name (lambda formals body1 body2 ...))) name))))

;;; `(fluid-let ((variable value) ...) body ...)`: assigns the variables for as long as control is
;;; in `body`.
(define-syntax fluid-let
  (syntax-rules ()
    ((_ ((variable value) ...) body1 body2 ...)
     (let ((exchanges (list (let ((other value))
                              (lambda ()
                                (let ((held variable)) (set! variable other) (set! other held))))
                            ...)))
       (define (exchange!) (for-each (lambda (exchange) (exchange)) exchanges))
       (dynamic-wind exchange! (lambda () body1 body2 ...) exchange!)))))
