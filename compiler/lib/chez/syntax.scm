;; Chez Scheme's forms, but for those that the expander itself implements.

;;; `(datum template)`: `(syntax->datum (syntax template))`.
(define-syntax datum
  (syntax-rules ()
    ((_ template) (syntax->datum (syntax template)))))

;;; `(with-implicit (identifier name ...) body ...)`: binds each `name` as a pattern variable, to
;;; that name as if it had been written next to `identifier`.
(define-syntax with-implicit
  (syntax-rules ()
    ((_ (context name ...) body1 body2 ...)
     (with-syntax ((name (datum->syntax (syntax context) 'name)) ...) body1 body2 ...))))

;;; `(syntax->list syntax)`: a list of the items of the syntax of a list.
(define (syntax->list items)
  (%check-list 'syntax->list items)
  items)

;;; `(syntax->vector syntax)`: a vector of the items of the syntax of a vector.
(define (syntax->vector items)
  (%checked-vector-length 'syntax->vector items)
  items)

;;; `(syntax->annotation syntax)`: `#f`, as a transformer is not told where syntax was written.
(define (syntax->annotation form) #f)

;;; `(annotation? obj)`: `#f`, as no syntax has an annotation.
(define (annotation? object) #f)

;;; `(annotation-source annotation)`: an error, as nothing is an annotation.
(define (annotation-source object) (%expected 'annotation-source "an annotation" object))

;;; `(meta-cond (test form ...) ... [(else form ...)])`: the forms of the first clause whose test
;;; holds while expanding.
(define-syntax meta-cond
  (syntax-rules ()
    ((_ (test form ...) ...)
     (%r6rs:let-syntax
         ((choose (lambda (use)
                    (syntax-case use ()
                      ((_ . clauses) (%first-true-clause (syntax clauses) test ...))))))
       (choose (begin form ...) ... (begin))))))

(define-syntax %first-true-clause
  (syntax-rules (else)
    ((_ clauses) (car clauses))
    ((_ clauses else) (car clauses))
    ((_ clauses test more ...)
     (if test (car clauses) (%first-true-clause (cdr clauses) more ...)))))

;;; `(eval-when (situation ...) form ...)`: the forms, if `eval` is among the situations, as when
;;; Chez Scheme loads source.
(define-syntax eval-when
  (syntax-rules (eval)
    ((_ () form ...) (begin))
    ((_ (eval situation ...) form ...) (begin form ...))
    ((_ (other situation ...) form ...) (eval-when (situation ...) form ...))))

;;; `(indirect-export keyword name ...)`: nothing, as a macro may always use the private names of
;;; its library or module.
(define-syntax indirect-export
  (syntax-rules ()
    ((_ operand ...) (begin))))

;;; `(record-case list ((tag ...) formals body ...) ... [(else body ...)])`: chooses a clause by the
;;; car of `list`, and binds its formals to the cdr.
(define-syntax record-case
  (syntax-rules ()
    ((_ expression clause ...)
     (let ((tagged expression)) (%try-record-clauses tagged clause ...)))))

(define-syntax %try-record-clauses
  (syntax-rules (else)
    ((_ tagged) (if #f #f))
    ((_ tagged (else body ...)) (let () body ...))
    ((_ tagged ((tag ...) formals body ...) clause ...)
     (if (memv (car tagged) '(tag ...))
         (%bind-fields (cdr tagged) formals body ...)
         (%try-record-clauses tagged clause ...)))
    ((_ tagged (tag formals body ...) clause ...)
     (%try-record-clauses tagged ((tag) formals body ...) clause ...))))

;; Unlike a call, it lets the list have more items than there are names.
(define-syntax %bind-fields
  (syntax-rules ()
    ((_ items () body ...) (let () body ...))
    ((_ items (name . names) body ...)
     (let* ((rest items) (name (car rest))) (%bind-fields (cdr rest) names body ...)))
    ((_ items name body ...) (let ((name items)) body ...))))

;;; `(parameterize ((parameter value) ...) body ...)`: sets the parameters for as long as control is
;;; in `body`. Any procedure that gives its value, and takes a new one, is a parameter.
(define-syntax %chez:parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) body1 body2 ...)
     (%with-settings (list parameter ...) (list value ...) (lambda () body1 body2 ...)))))

(define (%with-settings parameters others thunk)
  (define (exchange!)
    (let ((held (map (lambda (parameter) (parameter)) parameters)))
      (for-each (lambda (parameter value) (parameter value)) parameters others)
      (set! others held)))
  (for-each (lambda (parameter) (%check-procedure 'parameterize parameter)) parameters)
  (dynamic-wind exchange! thunk exchange!))

;;; `(critical-section body ...)`: runs `body`, which nothing could interrupt anyway.
(define-syntax critical-section
  (syntax-rules ()
    ((_ body1 body2 ...) (let () body1 body2 ...))))
