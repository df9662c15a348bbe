;; Parameter objects. A parameter is a procedure that looks its key up in `%parameter-bindings`,
;; which a continuation saves and restores. Given a `%parameter-query`, it fills in how to bind it.

(define-record-type %parameter-query
  (%make-parameter-query key converter)
  %parameter-query?
  (key %parameter-key %set-parameter-key!)
  (converter %parameter-converter %set-parameter-converter!))

(define (%answer-parameter-query who query key converter)
  (unless (%parameter-query? query)
    (%error who "a parameter takes no operands; use `parameterize` to give it the value" query))
  (%set-parameter-key! query key)
  (%set-parameter-converter! query converter))

;;; `(make-parameter value [converter])`: a new parameter object. `converter` is applied to `value`
;;; and to each value that `parameterize` gives it.
(define make-parameter
  (case-lambda
    ((value) (%make-parameter value #f))
    ((value converter)
     (%check-procedure 'make-parameter converter)
     (%make-parameter (converter value) converter))))

;; `converter` is #f if there is none.
(define (%make-parameter value converter)
  (define key (list value))
  (define (parameter . operands)
    (if (null? operands)
        (let next ((bindings (%parameter-bindings)))
          (cond ((null? bindings) (car key))
                ((eq? (caar bindings) key) (cdar bindings))
                (else (next (cdr bindings)))))
        (%answer-parameter-query 'parameter (car operands) key converter)))
  parameter)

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
