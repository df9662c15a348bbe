;; Procedures that print their calls and results, and the form `time`.

;;; `(trace-output-port)`: the port for traces, or `#f` for the current output port. It is a
;;; parameter.
(define trace-output-port (make-parameter #f))

;; For each traced call in progress, the size of the continuation of its body.
(define %traced-calls (make-parameter '()))

(define (%trace-margin depth)
  (if (< depth 10)
      (string-tabulate (lambda (column) (if (even? column) #\| #\space)) (+ depth 1))
      (string-append "| | | |[" (number->string depth) "]")))

(define (%trace-lines depth objects)
  (let ((port (or (trace-output-port) (current-output-port)))
        (margin (%trace-margin depth)))
    (write-string margin port)
    (if (null? objects) (newline port) (pretty-print (car objects) port))
    (for-each (lambda (object)
                (write-string (make-string (string-length margin) #\space) port)
                (pretty-print object port))
              (if (null? objects) '() (cdr objects)))))

;; A call in tail position of a traced body is shown at that body's depth, and takes no space.
(define (%traced name procedure)
  (%check-procedure 'trace procedure)
  (lambda operands
    (call-with-current-continuation
     (lambda (return)
       (let* ((calls (%traced-calls))
              (is-tail? (and (pair? calls) (eqv? (car calls) (%continuation-depth return))))
              (depth (- (length calls) (if is-tail? 1 0))))
         (%trace-lines depth (list (cons name operands)))
         (if is-tail?
             (apply procedure operands)
             (let-values ((results (parameterize ((%traced-calls calls))
                                     (call-with-current-continuation
                                      (lambda (finish)
                                        (%traced-calls (cons (%continuation-depth finish) calls))
                                        (apply procedure operands))))))
               (%trace-lines depth results)
               (apply values results))))))))

;;; `(trace-lambda name formals body ...)`: a procedure that prints its calls and their results.
(define-syntax trace-lambda
  (syntax-rules ()
    ((_ name formals body1 body2 ...) (%traced 'name (lambda formals body1 body2 ...)))))

;;; `(trace-case-lambda name clause ...)`: like `trace-lambda`, for a `case-lambda`.
(define-syntax trace-case-lambda
  (syntax-rules ()
    ((_ name clause ...) (%traced 'name (case-lambda clause ...)))))

;;; `(trace-let name ((variable value) ...) body ...)`: a named `let` that prints each round.
(define-syntax trace-let
  (syntax-rules ()
    ((_ name ((variable value) ...) body1 body2 ...)
     ((letrec ((name (trace-lambda name (variable ...) body1 body2 ...))) name) value ...))))

;;; `(trace-define (name . formals) body ...)`: defines a procedure that prints its calls.
;;; `(trace-define name procedure)` too.
(define-syntax trace-define
  (syntax-rules ()
    ((_ (name . formals) body1 body2 ...) (define name (trace-lambda name formals body1 body2 ...)))
    ((_ name procedure) (define name (%traced 'name procedure)))))

;;; `(trace-define-syntax keyword transformer)`: defines a macro that prints each use and its
;;; result.
(define-syntax trace-define-syntax
  (syntax-rules ()
    ((_ (keyword form) body1 body2 ...)
     (trace-define-syntax keyword (lambda (form) body1 body2 ...)))
    ((_ keyword transformer) (define-syntax keyword (%traced-transformer 'keyword transformer)))))

(define (%traced-transformer name transformer)
  (lambda (form)
    (%trace-lines 0 (list (list name (syntax->datum form))))
    (let ((result (transformer form)))
      (%trace-lines 0 (list (syntax->datum result)))
      result)))

;; Each procedure that `trace` has put in a variable, with the one that was there.
(define %untraced '())

(define (%start-tracing name procedure)
  (if (assq procedure %untraced)
      procedure
      (let ((traced (%traced name procedure)))
        (set! %untraced (alist-cons traced procedure %untraced))
        traced)))

(define (%stop-tracing procedure)
  (let ((entry (assq procedure %untraced)))
    (set! %untraced (alist-delete procedure %untraced eq?))
    (if entry (cdr entry) procedure)))

;;; `(trace variable ...)`: makes the procedures in the variables print their calls.
(define-syntax trace
  (syntax-rules ()
    ((_ name ...) (begin (set! name (%start-tracing 'name name)) ... '(name ...)))))

;;; `(untrace variable ...)`: undoes `trace`.
(define-syntax untrace
  (syntax-rules ()
    ((_ name1 name2 ...)
     (begin (set! name1 (%stop-tracing name1)) (set! name2 (%stop-tracing name2)) ...
            '(name1 name2 ...)))))

;; Calls `report` on the nanoseconds of processor time and of real time that `thunk` took.
(define (%timed thunk report)
  (let ((processor (%clock 'process))
        (real (%clock 'monotonic)))
    (let-values ((results (thunk)))
      (report (- (%clock 'process) processor) (- (%clock 'monotonic) real))
      (apply values results))))

(define (%report-time form)
  (define (line nanoseconds kind)
    (for-each display
              (list "    " (quotient nanoseconds 1000000000) "."
                    (string-pad (number->string (remainder nanoseconds 1000000000)) 9 #\0)
                    "s elapsed " kind " time\n")))
  (lambda (processor real)
    (write-line form)
    (line processor "cpu")
    (line real "real")))

;;; `(time expression)`: the values of `expression`. It also prints how long they took.
(define-syntax %chez:time
  (syntax-rules ()
    ((_ expression) (%timed (lambda () expression) (%report-time '(time expression))))))
