;; The side of the macro VM in its conversation with the compiler. `expand/procedural/wire.rs` has
;; the other side, and the shapes in which syntax crosses.
;;
;; The compiler calls `%macro-message`. The result is either the expansion or a question, and a
;; question is asked by leaving through a continuation, so the VM never has to call the compiler.

(define %to-compiler #f)
;; The continuations that wait for an answer, innermost first.
(define %askers '())
;; What the compiler has registered, by number.
(define %macro-values (%make-table 0 #f))

;; `places` gives the compiler's number for each list and vector of the use.
(define-record-type %macro-use
  (%make-macro-use places has-symbols? identifiers)
  %macro-use?
  (places %use-places)
  (has-symbols? %use-has-symbols?)
  (identifiers %use-identifiers %set-use-identifiers!))

(define %current-use (%make-macro-use (%make-table 0 #f) #f '()))

;; A datum that cannot cross, such as a circular one, by the compiler's number for it.
(define-record-type %syntax:opaque (%make-opaque number) %opaque? (number %opaque-number))

(define (%macro-message message)
  (call-with-current-continuation
   (lambda (return)
     (set! %to-compiler return)
     (case (car message)
       ((expand) (let ((expansion (apply %expand-use (cdr message))))
                   (%to-compiler (list 'done expansion))))
       ((answer) (let ((asker (car %askers)))
                   (set! %askers (cdr %askers))
                   (asker (cadr message))))
       (else '(done #f))))))

(define (%expand-use number home written)
  (let* ((transformer (%table-ref %macro-values number #f))
         (has-symbols? (memq (%transformer-style transformer) '(explicit closure))))
    (set! %current-use (%make-macro-use (%make-table 0 #f) has-symbols? '()))
    (let* ((form (%wire->syntax written))
           (result ((%transformer-procedure transformer) form (%vector->identifier home))))
      (%syntax->wire (if (and (procedure? result) (not has-symbols?)) (result %look-up) result)))))

;; What a transformer is given when it returns a procedure, as in Chez Scheme.
(define (%look-up name . key)
  (for-each (lambda (each) (%check-identifier 'lookup each)) (cons name key))
  (let* ((number (apply %ask-compiler 'look-up (map %syntax->wire (cons name key))))
         (value (and number (%table-ref %macro-values number #f))))
    (if (and number (null? key)) (%transformer-procedure value) value)))

;; Leaves without running the thunks of `dynamic-wind`, as the transformer is not done.
(define (%tell-compiler message)
  (%winds '())
  (%to-compiler message))

(define (%ask-compiler . question)
  (let ((winds (%winds))
        (use %current-use))
    (%winds '())
    (let ((answer (call-with-current-continuation
                   (lambda (asker)
                     (set! %askers (cons asker %askers))
                     (%to-compiler question)))))
      (%winds winds)
      (set! %current-use use)
      answer)))

;; Each image ends with one of these. If it has asked a question, it is no longer the task that runs.
(define (%register-value! number value)
  (%table-set! %macro-values number value)
  (%tell-compiler (list 'done (and (%transformer? value) (%transformer-style value)))))

(define (%register-transformer! number value)
  (%register-value! number (if (procedure? value)
                               (%make-transformer 'plain (lambda (form home) (value form)))
                               value)))

(define (%wire->syntax written)
  (define (placed syntax)
    (%table-set! (%use-places %current-use) syntax (vector-ref written 1))
    syntax)
  (if (vector? written)
      (case (vector-ref written 0)
        ((identifier) (%shared-identifier (%vector->identifier written)))
        ((list) (placed (append (map %wire->syntax (vector-ref written 2))
                                (%wire->syntax (vector-ref written 3)))))
        ((vector) (placed (list->vector (map %wire->syntax (vector-ref written 2)))))
        ((object) (%embedded-object (vector-ref written 1)))
        (else (%make-opaque (vector-ref written 1))))
      written))

;; A transformer that works on symbols compares names with `eq?`.
(define (%shared-identifier identifier)
  (let ((known (%use-identifiers %current-use)))
    (cond ((not (%use-has-symbols? %current-use)) identifier)
          ((member identifier known bound-identifier=?) => car)
          (else (%set-use-identifiers! %current-use (cons identifier known))
                identifier))))

(define (%syntax->wire syntax)
  (define (place) (%table-ref (%use-places %current-use) syntax #f))
  (cond ((%quoted-object syntax) => %object->wire)
        ((pair? syntax)
         (do ((rest syntax (cdr rest))
              (items '() (cons (%syntax->wire (car rest)) items)))
             ((not (pair? rest)) (vector 'list (place) (reverse items) (%syntax->wire rest)))))
        ((%identifier? syntax)
         (vector 'identifier (%identifier-symbol syntax) (%identifier-history syntax)
                 (%identifier-origin syntax) (%identifier-exact syntax)))
        ((vector? syntax) (vector 'vector (place) (map %syntax->wire (vector->list syntax))))
        ((%opaque? syntax) (vector 'opaque (%opaque-number syntax)))
        ((eof-object? syntax) (vector 'constant "#!eof"))
        ((eq? syntax (if #f #f)) (vector 'constant "#!unspecific"))
        (else syntax)))
