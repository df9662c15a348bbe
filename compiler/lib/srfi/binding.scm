;; The binding forms of SRFI 2 and SRFI 8.

;;; `(and-let* (claw ...) body ...)`: like `and` over the claws and then the body. A claw is
;;; `(variable expression)`, which also binds, `(expression)` or a variable.
(define-syntax and-let*
  (syntax-rules ()
    ((_ ()) #t)
    ((_ () body ...) (let () body ...))
    ((_ (claw)) (%with-claw claw value value))
    ((_ (claw more ...) body ...)
     (%with-claw claw value (and value (and-let* (more ...) body ...))))))

(define-syntax %with-claw
  (syntax-rules ()
    ((_ (variable expression) value result)
     (let* ((variable expression) (value variable)) result))
    ((_ (expression) value result) (let ((value expression)) result))
    ((_ variable value result)
     ;; As a pattern, only an identifier matches the symbol `probe`.
     (let-syntax ((if-identifier (syntax-rules ()
                                   ((_ variable yes no) yes)
                                   ((_ other yes no) no))))
       (if-identifier probe
                      (let ((value variable)) result)
                      (syntax-error "a claw of `and-let*` must be a variable or a short list:"
                                    variable))))))

;;; `(receive formals expression body ...)`: runs `body` with the values of `expression` bound.
(define-syntax receive
  (syntax-rules ()
    ((_ formals expression body1 body2 ...) (let-values ((formals expression)) body1 body2 ...))))
