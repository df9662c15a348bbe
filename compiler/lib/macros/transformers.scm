;; The kinds of transformer. All share one hygiene, and differ only in how they see identifiers.

;; | `style`  | The use's names come as | A symbol in the result means what it does |
;; | plain    | identifiers             | (it is an error)                          |
;; | variable | identifiers             | (it is an error)                          |
;; | explicit | symbols                 | where the macro is used                   |
;; | implicit | identifiers             | where the macro is defined                |
;; | closure  | symbols                 | where the macro is defined                |
;;
;; `procedure` takes the use, and an identifier from the macro's definition. In the style `value`
;; it is any object.
(define-record-type %syntax:transformer
  (%make-transformer style procedure)
  %transformer?
  (style %transformer-style)
  (procedure %transformer-procedure))

;;; `(make-variable-transformer proc)`: a transformer that is also given `(set! keyword value)`.
(define (make-variable-transformer procedure)
  (%check-procedure 'make-variable-transformer procedure)
  (%make-transformer 'variable (lambda (form home) (procedure form))))

;;; `(make-compile-time-value obj)`: in `define-syntax`, binds the name to `obj`. A transformer that
;;; returns `(lambda (lookup) ...)` gets it by `(lookup name)`, and a property by `(lookup name key)`.
(define (make-compile-time-value object) (%make-transformer 'value object))

;;; `(identifier-syntax template)`: a transformer that replaces its keyword by `template`. In
;;; `(identifier-syntax (id template) ((set! id pattern) template))` the second rule is for `set!`.
(define-syntax identifier-syntax
  (syntax-rules (set!)
    ((_ template)
     (lambda (form) (%replace-keyword form (syntax template))))
    ((_ (keyword template) ((set! target value) assignment))
     (make-variable-transformer
      (lambda (form)
        (syntax-case form (set!)
          ((set! target value) (syntax assignment))
          (_ (with-syntax ((keyword (if (pair? form) (car form) form)))
               (%replace-keyword form (syntax template))))))))))

(define (%replace-keyword form replacement)
  (if (pair? form) (cons replacement (cdr form)) replacement))

;; It gives one object for each symbol, so that `eq?` and `assq` work on its results.
(define (%renamer home)
  (define known '())
  (lambda (datum)
    (cond ((not (symbol? datum)) (datum->syntax home datum))
          ((assq datum known) => cdr)
          (else (set! known (cons (cons datum (datum->syntax home datum)) known))
                (cdar known)))))

(define (%same-identifier? one other)
  (define (is-name? object) (or (symbol? object) (%identifier? object)))
  (if (and (is-name? one) (is-name? other)) (%same-meaning? one other) (eqv? one other)))

;;; `(er-macro-transformer proc)`: a transformer that calls `(proc form rename compare)`. A symbol in
;;; its result means what it does at the use, unless `rename` has made it the macro's own.
(define (er-macro-transformer procedure)
  (%check-procedure 'er-macro-transformer procedure)
  (%make-transformer 'explicit
                     (lambda (form home) (procedure form (%renamer home) %same-identifier?))))

;; Stands for the place where the macro is used.
(define %use-environment (%make-identifier 'use 0 #t #f))

;;; `(ir-macro-transformer proc)`: a transformer that calls `(proc form inject compare)`. A symbol in
;;; its result is the macro's own, unless `inject` has made it the user's.
(define (ir-macro-transformer procedure)
  (%check-procedure 'ir-macro-transformer procedure)
  (%make-transformer 'implicit
                     (lambda (form home)
                       (procedure form (%renamer %use-environment) %same-identifier?))))

;;; `(sc-macro-transformer proc)`: a transformer that calls `(proc form environment)` with the
;;; environment of the use. What it does not close in that is the macro's own.
(define (sc-macro-transformer procedure)
  (%check-procedure 'sc-macro-transformer procedure)
  (%make-transformer 'closure (lambda (form home) (procedure form %use-environment))))

;;; `(rsc-macro-transformer proc)`: a transformer that calls `(proc form environment)` with the
;;; environment of the macro. What it does not close in that is the user's.
(define (rsc-macro-transformer procedure)
  (%check-procedure 'rsc-macro-transformer procedure)
  (%make-transformer 'explicit procedure))

;;; `(make-syntactic-closure environment free form)`: `form`, whose names mean what they do in
;;; `environment`, but for those in the list `free`.
(define (make-syntactic-closure environment free form)
  (unless (%identifier? environment)
    (%expected 'make-syntactic-closure "the environment of a transformer" environment))
  (%check-list 'make-syntactic-closure free)
  (%close-symbols form (%identifier-history environment) (%identifier-origin environment) free))

;;; `(close-syntax form environment)`: as `make-syntactic-closure`, with no free names.
(define (close-syntax form environment) (make-syntactic-closure environment '() form))

;;; `(identifier=? environment1 id1 environment2 id2)`: whether the names mean the same, each in its
;;; environment.
(define (identifier=? environment one other-environment other)
  (%same-identifier? (close-syntax one environment) (close-syntax other other-environment)))

;;; `(define-macro (keyword . parameters) body ...)`: defines a macro without hygiene. `body` gets
;;; the operands as plain data, and gives the form to use instead. `(define-macro keyword proc)` too.
(define-syntax define-macro
  (syntax-rules ()
    ((_ (keyword . parameters) body1 body2 ...)
     (define-macro keyword (lambda parameters body1 body2 ...)))
    ((_ keyword procedure)
     (define-syntax keyword (%unhygienic-transformer (let ((keyword procedure)) keyword))))))

;;; `(defmacro keyword parameters body ...)`: the same as `define-macro`.
(define-syntax defmacro
  (syntax-rules ()
    ((_ keyword parameters body1 body2 ...) (define-macro (keyword . parameters) body1 body2 ...))))

(define (%unhygienic-transformer procedure)
  (%check-procedure 'define-macro procedure)
  (%make-transformer 'explicit (lambda (form home) (apply procedure (cdr form)))))
