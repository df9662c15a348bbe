;; MIT Scheme's optional parameters, procedures with data, conditions and timings.

(define-record-type %mit:default (%make-default-object) %default-object?)

;; The value of `#!default`.
(define %default-object (%make-default-object))

;;; `(default-object? obj)`: whether `obj` is `#!default`, as a parameter after `#!optional` is when
;;; it has no operand.
(define (default-object? object) (%default-object? object))

;; What the parameters after `#!optional` become. `rest` is #f if the procedure takes no more.
(define-syntax %bind-optionals
  (syntax-rules ()
    ((_ operands () #f body ...)
     (if (null? operands)
         (let () body ...)
         (%error #f "too many operands, starting with" (car operands))))
    ((_ operands () rest body ...) (let ((rest operands)) body ...))
    ((_ operands (name more ...) rest body ...)
     (let ((name (if (null? operands) %default-object (car operands)))
           (others (if (null? operands) '() (cdr operands))))
       (%bind-optionals others (more ...) rest body ...)))))

;;; `unspecific`: the value of an expression that has no useful one.
(define unspecific (if #f #f))

;;; `(constant-procedure obj)`: a procedure that ignores its operands and gives `obj`.
(define (constant-procedure object) (lambda ignored object))

;;; `(parameterize* alist thunk)`: calls `thunk` with each parameter in `alist` bound to its value.
(define (parameterize* entries thunk)
  (unless (alist? entries) (%expected 'parameterize* "an association list" entries))
  (%with-parameters (map (lambda (entry) (%parameter-binding (car entry) (cdr entry))) entries)
                    thunk))

;; An entity or an apply hook is a closure, and this table has its parts.
(define %applicables (make-eq-hashtable))

(define-record-type %applicable
  (%make-applicable is-entity? procedure extra)
  %applicable?
  (is-entity? %applicable-is-entity?)
  (procedure %applicable-procedure %set-applicable-procedure!)
  (extra %applicable-extra %set-applicable-extra!))

(define (%new-applicable is-entity? procedure extra)
  (define parts (%make-applicable is-entity? procedure extra))
  (define (applicable . operands)
    (apply (%applicable-procedure parts) (if is-entity? (cons applicable operands) operands)))
  (hashtable-set! %applicables applicable parts)
  applicable)

(define (%parts-of who object)
  (or (hashtable-ref %applicables object #f) (%expected who "an entity or an apply hook" object)))

;;; `(make-entity proc extra)`: a procedure that calls `proc` on itself and its operands.
(define (make-entity procedure extra) (%new-applicable #t procedure extra))

;;; `(make-apply-hook proc extra)`: a procedure that calls `proc` on its operands.
(define (make-apply-hook procedure extra) (%new-applicable #f procedure extra))

;;; `(entity? obj)`: whether `obj` is a result of `make-entity`.
(define (entity? object)
  (let ((parts (hashtable-ref %applicables object #f)))
    (and parts (%applicable-is-entity? parts))))

;;; `(apply-hook? obj)`: whether `obj` is a result of `make-apply-hook`.
(define (apply-hook? object) (and (hashtable-contains? %applicables object) (not (entity? object))))

;;; `(entity-extra entity)`: the object that an entity or an apply hook carries.
(define (entity-extra object) (%applicable-extra (%parts-of 'entity-extra object)))

;;; `(set-entity-extra! entity obj)`: changes the object that it carries.
(define (set-entity-extra! object extra)
  (%set-applicable-extra! (%parts-of 'set-entity-extra! object) extra))

;;; `(entity-procedure entity)`: the procedure that an entity or an apply hook calls.
(define (entity-procedure object) (%applicable-procedure (%parts-of 'entity-procedure object)))

;;; `(set-entity-procedure! entity proc)`: changes the procedure that it calls.
(define (set-entity-procedure! object procedure)
  (%set-applicable-procedure! (%parts-of 'set-entity-procedure! object) procedure))

;;; `(error? obj)`: whether `obj` is a serious condition, such as a wrong operand raises too.
(define (%mit:error? object) (serious-condition? object))

;;; `condition-type:error`: the type of all errors, for `bind-condition-handler`.
(define condition-type:error &serious)

(define (%report-string message irritants)
  (call-with-output-string
   (lambda (port)
     (display message port)
     (for-each (lambda (irritant) (write-char #\space port) (write irritant port)) irritants))))

;;; `(condition/report-string condition)`: its message, followed by its irritants.
(define (condition/report-string raised)
  (unless (error-object? raised) (%expected 'condition/report-string "a condition" raised))
  (%report-string (error-object-message raised) (error-object-irritants raised)))

;;; `(access-condition condition field)`: its `message` or its `irritants`.
(define (access-condition raised field)
  (case field
    ((message) (error-object-message raised))
    ((irritants) (error-object-irritants raised))
    (else (%expected 'access-condition "`message` or `irritants`" field))))

;;; `(bind-condition-handler types handler thunk)`: calls `thunk`. What it raises goes to `handler`,
;;; if it has one of the `types` or they are `()`, and to the outer handlers if that returns.
(define (bind-condition-handler types handler thunk)
  (%check-list 'bind-condition-handler types)
  (%check-procedure 'bind-condition-handler handler)
  (%with-handler (lambda (raised)
                   (when (or (null? types)
                             (any (lambda (type) (%has-condition? raised type)) types))
                     (handler raised))
                   (raise-continuable raised))
                 thunk))

;;; `(warn message irritant ...)`: prints a warning, and goes on.
(define (warn message . irritants)
  (fresh-line)
  (for-each display (list ";Warning: " (%report-string message irritants) "\n")))

;;; `(ignore-errors thunk)`: the values of `thunk`, or else the error that it raises.
(define (ignore-errors thunk)
  (%check-procedure 'ignore-errors thunk)
  (guard (raised ((serious-condition? raised) raised)) (thunk)))

;;; `(error:bad-range-argument obj caller)`: raises the error for an operand that is out of range.
(define (error:bad-range-argument object caller)
  (%error caller "this operand is out of range:" object))

;;; `(error:wrong-type-argument obj [expected] caller)`: raises the error for an operand of the
;;; wrong type.
(define (error:wrong-type-argument object detail . more)
  (%error (%optional 'error:wrong-type-argument more detail) "this operand has the wrong type:"
          object))

;;; `(guarantee pred obj [caller])`: `obj`, which must satisfy `pred`.
(define (guarantee wanted? object . caller)
  (if (wanted? object) object (error:wrong-type-argument object (%optional 'guarantee caller #f))))

;;; `(with-timings thunk receiver)`: the values of `thunk`. It first calls `receiver` on the
;;; milliseconds of processor time that they took, on 0, and on those of real time.
(define (with-timings thunk receiver)
  (%check-procedure 'with-timings thunk)
  (%check-procedure 'with-timings receiver)
  (%timed thunk
          (lambda (processor real)
            (receiver (quotient processor 1000000) 0 (quotient real 1000000)))))

;;; `(show-time thunk)`: the values of `thunk`. It also prints how many milliseconds they took.
(define (show-time thunk)
  (with-timings thunk
                (lambda (processor collector real)
                  (fresh-line)
                  (for-each display (list ";process time: " processor "; real time: " real "\n")))))

;;; `(internal-time/ticks->seconds ticks)`: a time from `with-timings`, in seconds.
(define (internal-time/ticks->seconds ticks)
  (/ (%checked-real 'internal-time/ticks->seconds ticks) 1000.0))
