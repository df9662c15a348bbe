;; An evaluator for a small Scheme, written in that same small Scheme, so it can run itself.
;;
;;   mlvm run examples/metacircular.scm           runs a program at levels 0, 1 and 2
;;   mlvm run examples/metacircular.scm LEVEL N   computes (fib N) under LEVEL evaluators

;; Runs the definitions, and keeps their text as `name`.
(define-syntax define-with-text
  (syntax-rules ()
    ((_ name definition ...) (begin (define name '(definition ...)) definition ...))))

(define-with-text evaluator-text

  ;; An environment is a list of frames. A frame is a pair whose car is an association list.
  (define (binding-of name env)
    (cond ((null? env) (error "unbound variable:" name))
          ((assq name (caar env)))
          (else (binding-of name (cdr env)))))

  (define (add-binding! name value env)
    (set-car! (car env) (cons (cons name value) (caar env))))

  (define (pair-up names operands)
    (cond ((symbol? names) (list (cons names operands)))
          ((and (null? names) (null? operands)) '())
          ((or (null? names) (null? operands)) (error "wrong number of operands:" names operands))
          (else (cons (cons (car names) (car operands)) (pair-up (cdr names) (cdr operands))))))

  (define (value-of form env)
    (cond ((symbol? form) (cdr (binding-of form env)))
          ((not (pair? form)) form)
          ((assq (car form) special-forms) => (lambda (entry) ((cdr entry) (cdr form) env)))
          (else (apply (value-of (car form) env) (values-of (cdr form) env)))))

  (define (values-of forms env)
    (if (null? forms) '() (cons (value-of (car forms) env) (values-of (cdr forms) env))))

  ;; Each special form is a procedure of its unevaluated parts and the environment.
  (define (run-sequence forms env)
    (cond ((null? (cdr forms)) (value-of (car forms) env))
          (else (value-of (car forms) env) (run-sequence (cdr forms) env))))

  (define (run-if parts env)
    (value-of (if (value-of (car parts) env) (cadr parts) (caddr parts)) env))

  ;; A procedure of the evaluated program is a procedure of the evaluator, so `apply` calls either.
  (define (run-lambda parts env)
    (lambda operands
      (run-sequence (cdr parts) (cons (list (pair-up (car parts) operands)) env))))

  (define (run-define parts env)
    (if (pair? (car parts))
        (add-binding! (caar parts) (run-lambda (cons (cdar parts) (cdr parts)) env) env)
        (add-binding! (car parts) (value-of (cadr parts) env) env)))

  (define (run-set! parts env)
    (set-cdr! (binding-of (car parts) env) (value-of (cadr parts) env)))

  (define (run-cond clauses env)
    (cond ((null? clauses) #f)
          ((eq? (caar clauses) 'else) (run-sequence (cdar clauses) env))
          ((value-of (caar clauses) env) => (lambda (test) (run-clause test (cdar clauses) env)))
          (else (run-cond (cdr clauses) env))))

  (define (run-clause test body env)
    (cond ((null? body) test)
          ((eq? (car body) '=>) ((value-of (cadr body) env) test))
          (else (run-sequence body env))))

  (define (run-and tests env)
    (cond ((null? tests) #t)
          ((null? (cdr tests)) (value-of (car tests) env))
          (else (and (value-of (car tests) env) (run-and (cdr tests) env)))))

  (define (run-or tests env)
    (cond ((null? tests) #f)
          ((null? (cdr tests)) (value-of (car tests) env))
          (else (or (value-of (car tests) env) (run-or (cdr tests) env)))))

  (define special-forms
    (list (cons 'if run-if) (cons 'cond run-cond) (cons 'quote (lambda (parts env) (car parts)))
          (cons 'lambda run-lambda) (cons 'and run-and) (cons 'or run-or)
          (cons 'begin run-sequence) (cons 'define run-define) (cons 'set! run-set!)))

  (define primitives
    (pair-up '(car cdr cons caar cadr cdar caddr null? pair? symbol? eq? not assq list
               set-car! set-cdr! apply error + - * < =)
             (list car cdr cons caar cadr cdar caddr null? pair? symbol? eq? not assq list
                   set-car! set-cdr! apply error + - * < =)))

  (define (run-program forms)
    (run-sequence forms (list (list '()) (list primitives)))))

(define-with-text fib-text
  (define (fib n)
    (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))))

;; A program that holds the evaluator, and uses it to run `program`.
(define (under-evaluator program)
  `(,@evaluator-text (run-program ',program)))

(define (fib-at-level level n)
  (if (= level 0)
      (fib n)
      (do ((depth 1 (+ depth 1))
           (program `(,@fib-text (fib ,n)) (under-evaluator program)))
          ((= depth level) (run-program program)))))

(define (report level n)
  (for-each display (list "level " level ": (fib " n ") = " (fib-at-level level n) "\n")))

(let ((arguments (map string->number (cdr (command-line)))))
  (cond ((null? arguments) (for-each (lambda (level) (report level 6)) '(0 1 2)))
        ((and (= (length arguments) 2) (every exact-integer? arguments) (>= (car arguments) 0))
         (apply report arguments))
        (else (error "usage: metacircular.scm [LEVEL N]"))))
