;; What SRFIs 31, 45 and 145 add to R7RS.

;;; `(rec name expression)`: the value of `expression`, in which `name` stands for that value.
;;; `(rec (name . formals) body ...)` is a procedure that can call itself.
(define-syntax rec
  (syntax-rules ()
    ((_ (name . formals) body1 body2 ...) (rec name (lambda formals body1 body2 ...)))
    ((_ name expression) (letrec ((name expression)) name))))

;;; `(eager obj)`: a promise that is already forced to `obj`, even if that is a promise.
(define (eager object) (%make-promise 'forced object))

;;; `(assume expression message ...)`: the value of `expression`. If that is false, it is an error,
;;; which shows the expression and the messages.
(define-syntax assume
  (syntax-rules ()
    ((_ expression message ...)
     (or expression (%error 'assume "this does not hold:" 'expression message ...)))))
