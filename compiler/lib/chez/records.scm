;; `define-record`, and the other ways to make records that Chez Scheme had before R6RS.

;; The identifier that joins the strings and identifiers in `parts`, as if written next to
;; `context`.
(define (%made-up-name context . parts)
  (datum->syntax context (apply %mit:symbol (syntax->datum parts))))

;; The clause that starts with the symbol `word`, or #f. A lone word counts as a clause.
(define (%find-option word options)
  (let ((found (%options-named word options)))
    (and (pair? found) (car found))))

(define (%options-named word options)
  (filter (lambda (option) (eq? (syntax->datum (car option)) word))
          (map (lambda (option) (if (pair? option) option (list option))) options)))

(define (%check-options form options known)
  (for-each (lambda (option)
              (unless (memq (syntax->datum (if (pair? option) (car option) option)) known)
                (syntax-violation #f "this option is not supported" form option)))
            options))

;; A field is `name`, or a list of perhaps `mutable` or `immutable`, perhaps a type, and the name.
(define (%chez-field-name field) (if (pair? field) (last field) field))

(define (%chez-field-is-mutable? field)
  (not (and (pair? field) (eq? (syntax->datum (car field)) 'immutable))))

(define (%record-definition form name parent-name given computed initialisers options)
  (define (option word default)
    (let ((clause (%find-option word options)))
      (if clause (cadr clause) default)))
  (define prefix (option 'prefix (%made-up-name name name "-")))
  (define (field-clause field)
    (let* ((own (%chez-field-name field))
           (accessor (%made-up-name name prefix own)))
      (if (%chez-field-is-mutable? field)
          #`(mutable #,own #,accessor #,(%made-up-name name "set-" prefix own "!"))
          #`(immutable #,own #,accessor))))
  (%check-options form options '(constructor predicate prefix))
  (with-syntax (((operand ...) (map %chez-field-name given))
                ((extra ...) (map %chez-field-name computed))
                ((initialiser ...) initialisers))
    #`(define-record-type (#,name
                           #,(option 'constructor (%made-up-name name "make-" name))
                           #,(option 'predicate (%made-up-name name name "?")))
        (fields #,@(map field-clause (append given computed)))
        #,@(if parent-name #`((parent #,parent-name)) '())
        (protocol
         (lambda (new)
           #,(if parent-name
                 #`(lambda operands
                     (apply (lambda (operand ...)
                              (let* ((extra initialiser) ...)
                                ((apply new (drop-right operands #,(length given)))
                                 operand ... extra ...)))
                            (take-right operands #,(length given))))
                 #'(lambda (operand ...)
                     (let* ((extra initialiser) ...) (new operand ... extra ...)))))))))

;;; `(define-record name [parent] (field ...) [((field value) ...) [(option ...)]])`: defines a
;;; record type with `make-name`, `name?`, `name-field` and `set-name-field!`. The constructor
;;; computes the fields of the second list. The options are `constructor`, `predicate` and `prefix`.
(define-syntax define-record
  (lambda (form)
    (let parse ((rest (cdr form)) (names '()))
      (syntax-case rest ()
        ((name . more)
         (and (identifier? #'name) (< (length names) 2))
         (parse #'more (cons #'name names)))
        ((given) (parse #'(given () ()) names))
        ((given computed) (parse #'(given computed ()) names))
        (((given ...) ((computed value) ...) (option ...))
         (pair? names)
         (%record-definition form (last names) (and (pair? (cdr names)) (car names))
                             #'(given ...) #'(computed ...) #'(value ...) #'(option ...)))
        (_ (syntax-violation #f "expected a name and a list of fields" form))))))

;;; `(record? obj [type])`: whether `obj` is a record, and of that type or a subtype if one is
;;; given.
(define %chez:record?
  (case-lambda
    ((object) (record? object))
    ((object type) (%check-record-type 'record? type) (%record? object type))))

;;; `(make-record-type [parent] name fields)`: a new record type. `name` is a string or a symbol,
;;; and `fields` a list of names.
(define make-record-type
  (case-lambda
    ((name field-list) (make-record-type #f name field-list))
    ((parent-type name field-list)
     (%check-list 'make-record-type field-list)
     (make-record-type-descriptor
      (%mit:symbol name) parent-type #f #f #f
      (list->vector (map (lambda (field)
                           (list (if (%chez-field-is-mutable? field) 'mutable 'immutable)
                                 (%chez-field-name field)))
                         field-list))))))
