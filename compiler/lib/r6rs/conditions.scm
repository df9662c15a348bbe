;; Defining condition types, and the procedures for them.

(define (%has-condition? object type)
  (if (%condition-component object type) #t #f))

(define (%check-condition-type who type)
  (unless (condition-type? type) (%expected who "a condition type" type)))

;;; `(condition-predicate type)`: a procedure that tells whether its operand is a condition with a
;;; component of that type.
(define (condition-predicate type)
  (%check-condition-type 'condition-predicate type)
  (lambda (object) (%has-condition? object type)))

(define (%first-component who raised type)
  (or (%condition-component raised type)
      (%expected who
                 (string-append "a condition of type " (symbol->string (record-type-name type)))
                 raised)))

;;; `(condition-accessor type proc)`: a procedure that calls `proc` on a condition's first component
;;; of that type.
(define (condition-accessor type proc)
  (%check-condition-type 'condition-accessor type)
  (%check-procedure 'condition-accessor proc)
  (lambda (raised) (proc (%first-component 'condition-accessor raised type))))

(define (%extend-condition-type who name parent field-names)
  (%check-condition-type who parent)
  (make-record-type-descriptor
   name parent #f #f #f
   (list->vector (map (lambda (field-name) (list 'immutable field-name)) field-names))))

;; One value for each of the type's own fields: its accessor, which has that name in messages.
(define (%condition-accessors type names)
  (apply values
         (map (lambda (name index) (lambda (raised) (%condition-field raised type index name)))
              names
              (iota (length names) (%inherited-field-count type)))))

;;; `(define-condition-type type parent constructor predicate (field accessor) ...)`: defines a
;;; condition type. The constructor takes the parent's fields, and then these. As in SRFI 35, it may
;;; be left out.
(define-syntax define-condition-type
  (syntax-rules ()
    ((_ type parent predicate (field accessor) ...)
     (begin
       (define type (%extend-condition-type 'define-condition-type 'type parent '(field ...)))
       (define (predicate object) (%has-condition? object type))
       (define-values (accessor ...) (%condition-accessors type '(accessor ...)))))
    ((_ type parent constructor predicate (field accessor) ...)
     (begin
       (define-condition-type type parent predicate (field accessor) ...)
       (define constructor (%record-maker type))))))
