;; SRFI 166: formatters, and the state that they read and change.

(define-record-type %formatter (%make-formatter run) %formatter? (run %formatter-run))

(define-syntax %show-lambda
  (syntax-rules ()
    ((_ (state) body ...) (%make-formatter (lambda (state) body ...)))))

;; A state is a vector. Its first slot has an association list of the variables that have been set,
;; but for those that every string needs: their `key` is the index of a slot of their own.
;; `kind` is #f, or a predicate on the variable's values and its description.
(define-record-type %state-variable
  (%make-state-variable name key default immutable? kind)
  %state-variable?
  (name %state-variable-name)
  (key %state-variable-key)
  (default %state-variable-default)
  (immutable? %state-variable-immutable?)
  (kind %state-variable-kind))

(define (%show-initial-state port) (vector '() port 0 0 output-default %show-count-characters))

(define (%show-fork state)
  (let ((copy (vector-copy state)))
    (vector-set! copy 0 (alist-copy (vector-ref state 0)))
    copy))

(define (%show-ref state variable)
  (let ((key (%state-variable-key variable)))
    (cond ((exact-integer? key) (vector-ref state key))
          ((assq key (vector-ref state 0)) => cdr)
          (else (%state-variable-default variable)))))

(define (%show-set! state variable value)
  (let ((key (%state-variable-key variable)))
    (cond ((exact-integer? key) (vector-set! state key value))
          ((assq key (vector-ref state 0)) => (lambda (entry) (set-cdr! entry value)))
          (else (vector-set! state 0 (cons (cons key value) (vector-ref state 0)))))))

(define (%show-with state variable value formatter)
  (let ((old (%show-ref state variable)))
    (%show-set! state variable value)
    (%show-run state formatter)
    (%show-set! state variable old)))

(define (%show-count-characters text . range)
  (if (null? range)
      (string-length text)
      (- (%range-end 'string-width (car range) (cdr range) (string-length text)) (car range))))

(define (%show-measure state text) ((%show-ref state %show:string-width) text))

;; Moves the row and the column past `text`.
(define (%show-advance! state text)
  (let* ((size (string-length text))
         (last-newline (%string-scan text #\newline #t 0 size #t)))
    (if last-newline
        (begin
          (%show-set! state %show:row (+ (%show-ref state %show:row) (string-count text #\newline)))
          (%show-set! state %show:col (%show-measure state (substring text (+ last-newline 1)))))
        (%show-set! state %show:col (+ (%show-ref state %show:col) (%show-measure state text))))))

(define (%show-write state text)
  (write-string text (%show-ref state %show:port))
  (%show-advance! state text))

;;; `(output-default string)`: writes `string` to `port`, and keeps track of `row` and `col`.
(define (output-default text)
  (%checked-string-length 'output-default text)
  (%show-lambda (state) (%show-write state text)))

(define (%show-string state text)
  (let ((output (%show-ref state %show:output)))
    (if (eq? output output-default) (%show-write state text) (%show-run state (output text)))))

;; Anything can stand for a formatter.
(define (%show-run state object)
  (cond ((string? object) (%show-string state object))
        ((%formatter? object) ((%formatter-run object) state))
        ((char? object) (%show-string state (string object)))
        (else (%show-run state ((%show-ref state %show:writer) object)))))

(define (%show-run-all state objects)
  (cond ((null? objects))
        ((null? (cdr objects)) (%show-run state (car objects)))
        (else (%show-run state (car objects)) (%show-run-all state (cdr objects)))))

;; What `formatter` prints, in a copy of the state.
(define (%show-capture state formatter)
  (let ((copy (%show-fork state)) (port (open-output-string)))
    (%show-set! copy %show:port port)
    (%show-set! copy %show:output output-default)
    (%show-run copy formatter)
    (get-output-string port)))

;;; `(show destination fmt ...)`: runs the formatters; any other value stands for itself, displayed.
;;; `destination` is a port, `#t` for the current one, or `#f` to have a string.
(define (%show:show destination . formatters)
  (let ((port (case destination
                ((#f) (open-output-string))
                ((#t) (current-output-port))
                (else destination))))
    (%check-text-sink 'show port)
    (%show-run-all (%show-initial-state port) formatters)
    (if (not destination) (get-output-string port))))

;;; `(make-state-variable name default [immutable?])`: a new variable for `fn` and `with`. An
;;; immutable one cannot be set by `with!`.
(define (make-state-variable name default . optional-flag)
  (%make-state-variable name (list name) default (%optional 'make-state-variable optional-flag #f)
                        #f))

(define (%checked-state-variable who object)
  (if (%state-variable? object) object (%expected who "a state variable" object)))

(define (%check-state-value who variable value)
  (let ((kind (%state-variable-kind (%checked-state-variable who variable))))
    (when (and kind (not ((car kind) value)))
      (%expected who (string-append (cdr kind) " for " (%state-variable-name variable)) value))))

;;; `(fn ((name variable) ...) expression ... fmt)`: a formatter that evaluates its body when it is
;;; run, with the values of the state variables. A variable alone is bound to its own name.
(define-syntax %show:fn
  (syntax-rules ()
    ((_ (binding ...) body1 body2 ...)
     (%show-fn %show-variable-itself (binding ...) () body1 body2 ...))))

;; `resolve` is a macro that gives the state variable for what the user wrote.
(define-syntax %show-fn
  (syntax-rules ()
    ((_ resolve () ((name variable) ...) . body)
     (%show-lambda (state)
       (%show-run state (let ((name (%show-ref state (resolve 'fn variable))) ...) . body))))
    ((_ resolve ((name variable) . rest) (done ...) . body)
     (%show-fn resolve rest (done ... (name variable)) . body))
    ((_ resolve ((name) . rest) done . body) (%show-fn resolve ((name name) . rest) done . body))
    ((_ resolve (name . rest) done . body) (%show-fn resolve ((name name) . rest) done . body))))

(define-syntax %show-variable-itself
  (syntax-rules ()
    ((_ who variable) (%checked-state-variable who variable))))

(define (%show-binding variables settings formatters)
  (for-each (lambda (variable value) (%check-state-value 'with variable value)) variables settings)
  (%show-lambda (state)
    (let bind ((variables variables) (settings settings))
      (if (null? variables)
          (%show-run-all state formatters)
          (let ((old (%show-ref state (car variables))))
            (%show-set! state (car variables) (car settings))
            (bind (cdr variables) (cdr settings))
            (%show-set! state (car variables) old))))))

;;; `(with ((variable value) ...) fmt ...)`: the formatters, run with those values of the state
;;; variables.
(define-syntax %show:with
  (syntax-rules ()
    ((_ ((variable value) ...) formatter ...)
     (%show-binding (list variable ...) (list value ...) (list formatter ...)))))

(define (%show-assignment variable value)
  (%check-state-value 'with! variable value)
  (when (%state-variable-immutable? variable)
    (%error 'with! "the state variable is immutable:" (%state-variable-name variable)))
  (%show-lambda (state) (%show-set! state variable value)))

;;; `(with! (variable value) ...)`: sets the state variables for the formatters that follow.
(define-syntax with!
  (syntax-rules ()
    ((_ (variable value) ...) (%show:each (%show-assignment variable value) ...))))

;;; `(forked fmt1 fmt2)`: both, each starting from the same state.
(define (forked first second)
  (%show-lambda (state)
    (%show-run (%show-fork state) first)
    (%show-run state second)))

;;; `(call-with-output fmt mapper)`: what `mapper` gives for the string that `fmt` would print.
(define (call-with-output formatter mapper)
  (%check-procedure 'call-with-output mapper)
  (%show-lambda (state) (%show-run state (mapper (%show-capture state formatter)))))
