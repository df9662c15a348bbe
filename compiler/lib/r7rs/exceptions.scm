;; Exception handlers and `guard`. `raise` and `error` are primitives: they reach a handler through
;; the raise hook, as the errors of other primitives do.

;;; `(with-exception-handler handler thunk)`: calls `thunk` with `handler` as the current handler.
(define (with-exception-handler handler thunk)
  (%check-procedure 'with-exception-handler handler)
  (%check-procedure 'with-exception-handler thunk)
  (%with-handler handler thunk))

(define (%with-handler handler thunk)
  (%set-raise-hook! %call-handler)
  (let ((outer (%handlers)))
    (%handlers (cons handler outer))
    (let ((result (thunk)))
      (%handlers outer)
      result)))

(define (%call-handler condition)
  (let ((handlers (%handlers)))
    (%handlers (cdr handlers))
    ((car handlers) condition)
    (%handler-returned condition)))

;;; `(raise-continuable obj)`: calls the current handler on `obj`, and returns what it returns.
(define (raise-continuable condition)
  (let ((handlers (%handlers)))
    (when (null? handlers) (raise condition))
    (%handlers (cdr handlers))
    (let ((result ((car handlers) condition)))
      (%handlers handlers)
      result)))

;; What a handler carries out to its `guard`. Calling `decline` goes back to the place of the raise.
(define-record-type %caught
  (%make-caught condition decline)
  %caught?
  (condition %caught-condition)
  (decline %caught-decline))

;; The result of `thunk`, or a `%caught` that can be declined.
(define (%catch thunk)
  (%call-with-escape
   (lambda (leave)
     (%with-handler
      (lambda (condition)
        (call-with-current-continuation
         (lambda (decline) (leave (%make-caught condition decline))))
        (raise-continuable condition))
      thunk))))

;; The result of `thunk`, or a `%caught` that cannot be declined, which saves a continuation.
(define (%catch-all thunk)
  (%call-with-escape
   (lambda (leave)
     (%with-handler (lambda (condition) (leave (%make-caught condition #f))) thunk))))

;;; `(guard (variable clause ...) body ...)`: runs `body`. If it raises an exception, binds that to
;;; `variable` and tries the `cond` clauses; when none applies, the exception is raised again.
(define-syntax guard
  (syntax-rules (else)
    ((_ (variable clause ... (else final ...)) body1 body2 ...)
     (let ((outcome (%catch-all (lambda () body1 body2 ...))))
       (if (%caught? outcome)
           (let ((variable (%caught-condition outcome)))
             (cond clause ... (else final ...)))
           outcome)))
    ((_ (variable clause ...) body1 body2 ...)
     (let ((outcome (%catch (lambda () body1 body2 ...))))
       (if (%caught? outcome)
           (let ((variable (%caught-condition outcome)))
             (cond clause ... (else ((%caught-decline outcome) #f))))
           outcome)))))
