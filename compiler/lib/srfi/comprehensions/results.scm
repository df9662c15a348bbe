;; SRFI 42: the comprehensions, which gather what their qualifiers run through.

;; Nests the qualifiers around `command`. Every loop ends as soon as `stop?` is true after a turn.
;; A generator is handed a continuation, to which it adds the `:do` form that it stands for.
(define-syntax %ec-nest
  (syntax-rules (nested if not and or begin)
    ((_ stop? () command) command)
    ((_ stop? ((nested inner ...) . others) command) (%ec-nest stop? (inner ... . others) command))
    ((_ stop? ((if test) . others) command) (when test (%ec-nest stop? others command)))
    ((_ stop? ((not test) . others) command) (unless test (%ec-nest stop? others command)))
    ((_ stop? ((and test ...) . others) command)
     (when (and test ...) (%ec-nest stop? others command)))
    ((_ stop? ((or test ...) . others) command)
     (when (or test ...) (%ec-nest stop? others command)))
    ((_ stop? ((begin effect ...) . others) command)
     (let () effect ... (%ec-nest stop? others command)))
    ((_ stop? ((generator operand ...) . others) command)
     (generator (%ec-loop stop? (%ec-nest stop? others command)) operand ...))
    ((_ stop? (other . others) command) (syntax-error "not a generator or a filter:" other))))

(define-syntax %ec-loop
  (syntax-rules ()
    ((_ stop? payload (_ (_ outer setup ...) state more? (_ inner effect ...) again? (step ...)))
     (let outer
       setup ...
       (let loop state
         (when more?
           (let inner
             effect ...
             payload
             (when (and (not stop?) again?) (loop step ...)))))))))

;;; `(do-ec qualifier ... command)`: runs `command` for each binding that the qualifiers make.
(define-syntax do-ec
  (syntax-rules ()
    ((_ qualifier ... command) (begin (%ec-nest #f (qualifier ...) command) (if #f #f)))))

;;; `(fold-ec seed qualifier ... expression combine)`: starts from `seed`, and for each value goes
;;; on with `(combine value result)`.
(define-syntax fold-ec
  (syntax-rules ()
    ((_ seed qualifier ... expression combine)
     (let ((result seed))
       (do-ec qualifier ... (let ((value expression)) (set! result (combine value result))))
       result))))

;;; `(fold3-ec default qualifier ... expression start combine)`: like `fold-ec`, but starts from
;;; `(start value)` of the first value. `default` is evaluated only if there is none.
(define-syntax fold3-ec
  (syntax-rules ()
    ((_ default qualifier ... expression start combine)
     (let ((result #f) (started? #f))
       (do-ec qualifier ...
              (let ((value expression))
                (set! result (if started? (combine value result) (start value)))
                (set! started? #t)))
       (if started? result default)))))

;;; `(list-ec qualifier ... expression)`: a list of the values.
(define-syntax list-ec
  (syntax-rules ()
    ((_ qualifier ... expression) (reverse (fold-ec '() qualifier ... expression cons)))))

;;; `(append-ec qualifier ... expression)`: the values, which are lists, appended.
(define-syntax append-ec
  (syntax-rules ()
    ((_ qualifier ... expression) (apply append (list-ec qualifier ... expression)))))

;;; `(string-ec qualifier ... expression)`: a string of the values, which are characters.
(define-syntax string-ec
  (syntax-rules ()
    ((_ qualifier ... expression) (list->string (list-ec qualifier ... expression)))))

;;; `(string-append-ec qualifier ... expression)`: the values, which are strings, appended.
(define-syntax string-append-ec
  (syntax-rules ()
    ((_ qualifier ... expression) (apply string-append (list-ec qualifier ... expression)))))

;;; `(vector-ec qualifier ... expression)`: a vector of the values.
(define-syntax vector-ec
  (syntax-rules ()
    ((_ qualifier ... expression) (list->vector (list-ec qualifier ... expression)))))

;;; `(vector-of-length-ec k qualifier ... expression)`: a vector of the values, of which there must
;;; be `k`.
(define-syntax vector-of-length-ec
  (syntax-rules ()
    ((_ k qualifier ... expression)
     (let ((size k) (filled 0))
       (%check-count 'vector-of-length-ec size)
       (let ((items (make-vector size)))
         (do-ec qualifier ...
                (let ((value expression))
                  (when (= filled size) (%error 'vector-of-length-ec "more values than" size))
                  (vector-set! items filled value)
                  (set! filled (+ filled 1))))
         (if (= filled size) items (%error 'vector-of-length-ec "fewer values than" size)))))))

;;; `(sum-ec qualifier ... expression)`: the sum of the values.
(define-syntax sum-ec
  (syntax-rules ()
    ((_ qualifier ... expression) (fold-ec 0 qualifier ... expression +))))

;;; `(product-ec qualifier ... expression)`: the product of the values.
(define-syntax product-ec
  (syntax-rules ()
    ((_ qualifier ... expression) (fold-ec 1 qualifier ... expression *))))

;;; `(min-ec qualifier ... expression)`: the least of the values, of which there must be one.
(define-syntax min-ec
  (syntax-rules ()
    ((_ qualifier ... expression)
     (fold3-ec (%error 'min-ec "there are no values") qualifier ... expression min min))))

;;; `(max-ec qualifier ... expression)`: the greatest of the values, of which there must be one.
(define-syntax max-ec
  (syntax-rules ()
    ((_ qualifier ... expression)
     (fold3-ec (%error 'max-ec "there are no values") qualifier ... expression max max))))

;;; `(first-ec default qualifier ... expression)`: the first value, or `default`. It stops there.
(define-syntax first-ec
  (syntax-rules ()
    ((_ default qualifier ... expression)
     (let ((result default) (found? #f))
       (%ec-nest found? (qualifier ...) (begin (set! result expression) (set! found? #t)))
       result))))

;;; `(last-ec default qualifier ... expression)`: the last value, or `default`.
(define-syntax last-ec
  (syntax-rules ()
    ((_ default qualifier ... expression)
     (let ((result default)) (do-ec qualifier ... (set! result expression)) result))))

;;; `(any?-ec qualifier ... test)`: whether `test` is ever true. It stops when it is.
(define-syntax any?-ec
  (syntax-rules ()
    ((_ qualifier ... test) (first-ec #f qualifier ... (if test) #t))))

;;; `(every?-ec qualifier ... test)`: whether `test` is always true. It stops when it is not.
(define-syntax every?-ec
  (syntax-rules ()
    ((_ qualifier ... test) (first-ec #t qualifier ... (not test) #f))))
