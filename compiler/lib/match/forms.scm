;; The forms of the pattern matcher. A pattern is first parsed to a tree (parse.scm), from which
;; its code is then made (code.scm).

;;; `(match expression (pattern body ...) ...)`: runs the body of the first pattern that the value
;;; fits, with the pattern's variables bound. If a body starts with `(=> fail)`, then `(fail)` goes
;;; on to the later clauses.
(define-syntax match
  (syntax-rules ()
    ((_ expression clause1 clause2 ...)
     (let ((value expression)) (%match-clauses match value clause1 clause2 ...)))))

;;; `(match-lambda clause ...)`: a procedure that matches its one argument.
(define-syntax match-lambda
  (syntax-rules ()
    ((_ clause1 clause2 ...)
     (lambda (value) (%match-clauses match-lambda value clause1 clause2 ...)))))

;;; `(match-lambda* clause ...)`: a procedure that matches the list of its arguments.
(define-syntax match-lambda*
  (syntax-rules ()
    ((_ clause1 clause2 ...)
     (lambda value (%match-clauses match-lambda* value clause1 clause2 ...)))))

;;; `(match-let [name] ((pattern expression) ...) body ...)`: like `let`, with patterns.
(define-syntax match-let
  (syntax-rules ()
    ((_ ((pattern expression) ...) body1 body2 ...)
     (%match-bindings match-let (let) ((pattern expression) ...) () (let () body1 body2 ...)))
    ((_ name ((pattern expression) ...) body1 body2 ...)
     (%match-bindings match-let (let name) ((pattern expression) ...) ()
                      (let () body1 body2 ...)))))

;;; `(match-let* ((pattern expression) ...) body ...)`: like `let*`, with patterns.
(define-syntax match-let*
  (syntax-rules ()
    ((_ () body1 body2 ...) (let () body1 body2 ...))
    ((_ ((pattern expression) binding ...) body1 body2 ...)
     (%match-bindings match-let* (let) ((pattern expression)) ()
                      (match-let* (binding ...) body1 body2 ...)))))

;;; `(match-letrec ((pattern expression) ...) body ...)`: like `letrec`, with patterns.
(define-syntax match-letrec
  (syntax-rules ()
    ((_ ((pattern expression) ...) body1 body2 ...)
     (%match-parse "list" (and pattern ...) () ()
                   (%match-recursively ((pattern expression) ...) (let () body1 body2 ...))))))

(define-syntax %match-recursively
  (syntax-rules ()
    ((_ bindings body tree ((variable spare) ...))
     (let ()
       (define-values (variable ...)
         (%match-bindings match-letrec (let) bindings () (values variable ...)))
       body))))

(define-syntax %match-clauses
  (syntax-rules (=>)
    ((_ who value) (%error 'who "no pattern fits" value))
    ((_ who value (pattern (=> fail) body1 body2 ...) . clauses)
     (let ((next (lambda () (%match-clauses who value . clauses))))
       (%match-one pattern value (let ((fail next)) body1 body2 ...) (next))))
    ((_ who value (pattern body1 body2 ...) . clauses)
     (let ((next (lambda () (%match-clauses who value . clauses))))
       (%match-one pattern value (let () body1 body2 ...) (next))))
    ((_ who value clause . clauses)
     (syntax-error "a clause needs a pattern and a body:" clause))))

;; Gives each value a name, binds those with `opening`, and matches them all.
(define-syntax %match-bindings
  (syntax-rules ()
    ((_ who (opening ...) () ((pattern value expression) ...) body)
     (opening ... ((value expression) ...)
       (%match-one (and #(%match-on "list" value pattern) ...) #f
                   body
                   (%error 'who "the pattern does not fit" value ...))))
    ((_ who opening ((pattern expression) . bindings) (named ...) body)
     (%match-bindings who opening bindings (named ... (pattern value expression)) body))))

(define-syntax %match-one
  (syntax-rules ()
    ((_ pattern value success failure)
     (%match-parse "list" pattern () () (%match-parsed value success failure)))))

(define-syntax %match-parsed
  (syntax-rules ()
    ((_ value success failure tree variables) (%match-code tree value #f success failure))))
