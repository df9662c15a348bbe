;; `eval`, `load` and environments. The host's compiler turns the code into a thunk.

;; `imports` is a list of import sets, or #t for the program's own top level.
(define-record-type %environment
  (%make-environment imports)
  %environment?
  (imports %environment-imports))

(define %interaction-environment (%make-environment #t))

(define (%imports-of who environment)
  (cond ((%environment? environment) (%environment-imports environment))
        ((%default-object? environment) #t)
        (else (%expected who "an environment" environment))))

;;; `(eval expression [environment])`: evaluates an expression or a definition, by default in the
;;; interaction environment.
(define eval
  (case-lambda
    ((expression) (eval expression %interaction-environment))
    ((expression environment) ((%eval expression (%imports-of 'eval environment))))))

;;; `(load path [environment])`: evaluates the forms of a file, by default in the interaction
;;; environment.
(define load
  (case-lambda
    ((path) (load path %interaction-environment))
    ((path environment)
     (unless (string? path) (%expected 'load "a file name" path))
     (let ((run (%load path (%imports-of 'load environment))))
       (%with-parameters (list (cons %loaded-path path)) run)))))

;; In `%parameter-bindings`, the key of the name of the file that is being loaded.
(define %loaded-path (list #f))

;; Runs the rest of a file that is compiled in parts. `place` is `#(key form code)`; it keeps the
;; code, as a continuation may come this way again.
(define (%continue-file place)
  (unless (vector-ref place 2)
    (vector-set! place 2 (%eval (vector '%part (vector-ref place 0) (vector-ref place 1)) #t)))
  ((vector-ref place 2)))

;;; `(environment import-set ...)`: the environment that these imports make.
(define (environment . imports)
  ;; Evaluating a constant loads the libraries, so a faulty import set is reported here.
  ((%eval #t imports))
  (%make-environment imports))

;;; `(interaction-environment)`: the program's own top level.
(define (interaction-environment) %interaction-environment)

(define (%report-environment who version imports)
  (unless (eqv? version 5) (%expected who "the version 5" version))
  (%make-environment (list imports)))

;;; `(scheme-report-environment 5)`: the environment of `(scheme r5rs)`.
(define (scheme-report-environment version)
  (%report-environment 'scheme-report-environment version '(scheme r5rs)))

;;; `(null-environment 5)`: an environment with only the syntax of `(scheme r5rs)`.
(define (null-environment version)
  (%report-environment
   'null-environment version
   '(only (scheme r5rs)
          ... => _ and begin case cond define define-syntax delay do else if lambda let let*
          let-syntax letrec letrec-syntax or quasiquote quote set! syntax-rules unquote
          unquote-splicing)))
