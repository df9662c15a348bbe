;; `define-structure`, and MIT Scheme's records, whose fields go by name.

;; The position of a field, given by name or position, among those of `type` itself.
(define (%field-position who type field)
  (%check-record-type who type)
  (if (symbol? field)
      (or (vector-index (lambda (name) (eq? name field)) (record-type-field-names type))
          (%error who "the type has no field named" field))
      field))

;;; `(record-accessor type field)`: a procedure that reads one of the type's own fields, given by
;;; name or by position.
(define (%mit:record-accessor type field)
  (record-accessor type (%field-position 'record-accessor type field)))

;;; `(record-modifier type field)`: like `record-accessor`, but the procedure changes the field.
(define (record-modifier type field)
  (record-mutator type (%field-position 'record-modifier type field)))

;;; `(record-constructor descriptor)`: the constructor for a constructor descriptor or a type.
;;; `(record-constructor type names)` takes just those fields, and leaves the others `#f`.
(define %mit:record-constructor
  (case-lambda
    ((descriptor) (record-constructor descriptor))
    ((type names)
     (%check-list 'record-constructor names)
     (let ((positions (map (lambda (name) (%field-position 'record-constructor type name)) names)))
       (lambda operands
         (%check-field-count type (length positions) operands)
         (let ((contents (make-vector (%record-type-size type) #f)))
           (for-each (lambda (position operand)
                       (vector-set! contents (+ (%inherited-field-count type) position) operand))
                     positions
                     operands)
           (apply %record type (vector->list contents))))))))

(define %structure-options
  '(conc-name constructor copier keyword-constructor named predicate safe-accessors type))

;; What a structure is made of. `slots` has `(field accessor [modifier])` for each field.
(define (%structure-layout form name options make predicate slots)
  (let* ((type (%find-option 'type options))
         (named (%find-option 'named options))
         (tags (cond ((not named) '())
                     ((pair? (cdr named)) (cdr named))
                     (else (list #`'#,name)))))
    (with-syntax ((((field . procedures) ...) slots)
                  ((index ...) (iota (length slots) (length tags))))
      (if type
          (with-syntax (((build is-kind? size-of ref store!)
                         (case (syntax->datum (cadr type))
                           ((vector) #'(vector vector? vector-length vector-ref vector-set!))
                           ((list) #'(list list? length list-ref list-set!))
                           (else (syntax-violation #f "expected `vector` or `list`" form type)))))
            #`(begin
                (define (#,make field ...) (build #,@tags field ...))
                #,@(if (and predicate named)
                       #`((define (#,predicate object)
                            (and (is-kind? object)
                                 (= (size-of object) #,(+ (length slots) 1))
                                 (eq? (ref object 0) #,(car tags)))))
                       '())
                (%define-slot ref store! index . procedures) ...))
          #`(define-record-type #,(%made-up-name name "rtd:" name)
              (#,make field ...)
              #,predicate
              (field . procedures) ...)))))

(define-syntax %define-slot
  (syntax-rules ()
    ((_ ref store! index accessor) (define (accessor structure) (ref structure index)))
    ((_ ref store! index accessor modifier)
     (begin (%define-slot ref store! index accessor)
            (define (modifier structure value) (store! structure index value))))))

;; A field that is not among the `formals`, or that is given as `#!default`, gets its default.
(define (%structure-constructor constructor formals make names defaults)
  (define parameters
    (let flatten ((formals (syntax->datum formals)))
      (cond ((pair? formals) (cons (car formals) (flatten (cdr formals))))
            ((null? formals) '())
            (else (list formals)))))
  (define (value name default)
    (cond ((memq (syntax->datum name) (or (memq '#!optional parameters) '()))
           #`(if (default-object? #,name) #,default #,name))
          ((memq (syntax->datum name) parameters) name)
          (else default)))
  (with-syntax (((name ...) names)
                ((value ...) (map value names defaults)))
    #`(define (#,constructor . #,formals) (let* ((name value) ...) (#,make name ...)))))

(define (%structure-keyword-constructor constructor make names defaults)
  (with-syntax (((name ...) names)
                ((default ...) defaults))
    #`(define (#,constructor . operands)
        (define (given key)
          (%keyword-operand '#,constructor operands '(name ...) key %default-object))
        (#,make (let ((value (given 'name))) (if (default-object? value) default value)) ...))))

;; Each of `specifications` is `(name [default option ...])`.
(define (%structure-definition form name options specifications)
  (define (named-by word is-default? . parts)
    (let ((option (%find-option word options)))
      (cond ((and option (pair? (cdr option)))
             (and (not (memq (syntax->datum (cadr option)) '(#f false nil))) (cadr option)))
            (else (and (or option is-default?) (apply %made-up-name name parts))))))
  (define prefix (or (named-by 'conc-name #t name "-") ""))
  (define (slot specification)
    (let* ((field (car specification))
           (read-only (memq 'read-only (syntax->datum (cdr specification)))))
      (cons* field
             (%made-up-name name prefix field)
             (if (and read-only (pair? (cdr read-only)) (cadr read-only))
                 '()
                 (list (%made-up-name name "set-" prefix field "!"))))))
  (%check-options form options %structure-options)
  (let* ((slots (map slot specifications))
         (names (map car slots))
         (defaults (map (lambda (each) (and (pair? (cdr each)) (cadr each))) specifications))
         (by-keyword (named-by 'keyword-constructor #f "make-" name))
         (constructors (%options-named 'constructor options))
         (copier (named-by 'copier (not (%find-option 'type options)) "copy-" name)))
    (define (constructor option)
      (%structure-constructor (if (pair? (cdr option))
                                  (cadr option)
                                  (%made-up-name name "make-" name))
                              (if (= (length option) 3) (caddr option) names)
                              #'make names defaults))
    #`(begin
        #,(%structure-layout form name options #'make (named-by 'predicate #t name "?") slots)
        #,@(map constructor (if (or by-keyword (pair? constructors)) constructors '((constructor))))
        #,@(if by-keyword
               (list (%structure-keyword-constructor by-keyword #'make names defaults))
               '())
        #,@(if copier
               (with-syntax ((((field accessor . modifier) ...) slots))
                 #`((define (#,copier original) (make (accessor original) ...))))
               '()))))

;;; `(define-structure (name option ...) field ...)`: defines a type with `make-name`, `name?`,
;;; `copy-name`, `name-field` and `set-name-field!`, as MIT Scheme does. A field may be
;;; `(field default [read-only #t])`. Chez Scheme's `(define-structure (name field ...) [((field
;;; value) ...)])` makes vectors that start with the name.
(define-syntax define-structure
  (lambda (form)
    (define (as-list item) (if (pair? item) item (list item)))
    (define (is-field? item)
      (and (identifier? item) (not (memq (syntax->datum item) '(copier named safe-accessors)))))
    (syntax-case form ()
      ((keyword (name given ...))
       (every is-field? #'(name given ...))
       #'(keyword (name given ...) ()))
      ((_ (name given ...) ((computed value) ...))
       (every is-field? #'(name given ... computed ...))
       (%structure-definition form #'name
                              #`((type vector) named
                                 (constructor #,(%made-up-name #'name "make-" #'name) (given ...)))
                              #'((given) ... (computed value) ...)))
      ((_ heading field ...)
       (every (lambda (item) (identifier? (car (as-list item)))) #'(heading field ...))
       (%structure-definition form (car (as-list #'heading)) (cdr (as-list #'heading))
                              (map as-list #'(field ...))))
      (_ (syntax-violation #f "expected a name and fields" form)))))
