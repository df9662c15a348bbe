;; Parameter objects. A parameter is a procedure that finds the binding of its key: as a rule in
;; `%parameter-bindings`, which a continuation saves and restores. Given a `%parameter-query`, it
;; fills in how to bind it. Given anything else, it takes that as its value.

(define-record-type %parameter-query
  (%make-parameter-query key converter)
  %parameter-query?
  (key %parameter-key %set-parameter-key!)
  (converter %parameter-converter %set-parameter-converter!))

(define (%answer-parameter-query query key converter)
  (%set-parameter-key! query key)
  (%set-parameter-converter! query converter))

;;; `(make-parameter value [converter])`: a new parameter object. Calling it on one operand sets its
;;; innermost binding. `converter` is applied to `value` and to each value that it is given later.
(define make-parameter
  (case-lambda
    ((value) (%make-parameter value #f))
    ((value converter)
     (%check-procedure 'make-parameter converter)
     (%make-parameter (converter value) converter))))

;; `converter` is #f if there is none. The key is also the binding outside every `parameterize`.
(define (%make-parameter value converter)
  (define key (cons #f value))
  (define (parameter . operands)
    (cond ((null? operands) (cdr (or (%find-binding key) key)))
          ((and (%parameter-query? (car operands)) (null? (cdr operands)))
           (%answer-parameter-query (car operands) key converter))
          (else (%set-parameter! key converter operands))))
  parameter)

(define (%set-parameter! key converter operands)
  (unless (null? (cdr operands))
    (%error 'parameter "expected at most 1 argument, but got" (length operands)))
  (let ((value (if converter (converter (car operands)) (car operands))))
    (set-cdr! (or (%find-binding key) key) value)))

;; The entry of `%parameter-bindings` that gives `parameter` this value.
(define (%parameter-binding parameter value)
  (define (refuse . ignored) (%expected 'parameterize "a parameter object" parameter))
  (let ((query (%make-parameter-query #f #f)))
    (%with-handler refuse (lambda () (parameter query)))
    (let ((key (or (%parameter-key query) (refuse)))
          (converter (%parameter-converter query)))
      (cons key (if converter (converter value) value)))))

;; Replaces an older binding of the same key, so look-ups do not slow down with the nesting depth.
(define (%rebind-parameter binding bindings)
  (cond ((null? bindings) (cons binding '()))
        ((eq? (caar bindings) (car binding)) (cons binding (cdr bindings)))
        (else (cons (car bindings) (%rebind-parameter binding (cdr bindings))))))

(define (%with-parameters bindings thunk)
  (let ((outer (%parameter-bindings)))
    (do ((rest bindings (cdr rest))
         (inner outer (%rebind-parameter (car rest) inner)))
        ((null? rest) (%parameter-bindings inner)))
    (let ((result (thunk)))
      (%parameter-bindings outer)
      result)))

;;; `(parameterize ((parameter value) ...) body ...)`: runs `body` with the parameters bound to the
;;; converted values.
(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) body1 body2 ...)
     (%with-parameters (list (%parameter-binding parameter value) ...)
                       (lambda () body1 body2 ...)))))
