;; The binding forms of SRFI 2 and SRFI 8.

;;; `(and-let* (claw ...) body ...)`: like `and` over the claws and then the body. A claw is
;;; `(variable expression)`, which also binds, `(expression)` or a variable.
(define-syntax and-let*
  (syntax-rules ()
    ((_ ()) #t)
    ((_ () body ...) (let () body ...))
    ((_ (claw)) (%with-claw claw (value) value))
    ((_ (claw more ...) body ...)
     (%with-claw claw (value) (and value (and-let* (more ...) body ...))))))

(define-syntax %with-claw
  (syntax-rules ()
    ((_ (variable expression) (value) result)
     (let* ((variable expression) (value variable)) result))
    ((_ (expression) (value) result) (let ((value expression)) result))
    ((_ variable (value) result)
     ;; Binding it again makes sure that it is an identifier.
     (let* ((value variable)) (lambda (variable) #f) result))))

;;; `(receive formals expression body ...)`: runs `body` with the values of `expression` bound.
(define-syntax receive
  (syntax-rules ()
    ((_ formals expression first rest ...) (let-values ((formals expression)) first rest ...))))
