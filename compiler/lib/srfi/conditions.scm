;; SRFI 35: conditions whose fields are reached by name. Its types and conditions are R6RS's.

;; The names of all the type's fields, inherited ones first.
(define (%all-field-names type)
  (let ((parent (record-type-parent type))
        (own (vector->list (record-type-field-names type))))
    (if parent (append (%all-field-names parent) own) own)))

(define (%check-condition who object)
  (unless (condition? object) (%expected who "a condition" object)))

;;; `(make-condition-type name parent field-names)`: a new condition type.
(define (make-condition-type name parent field-names)
  (unless (symbol? name) (%expected 'make-condition-type "a symbol" name))
  (unless (and (list? field-names) (every symbol? field-names))
    (%expected 'make-condition-type "a list of symbols" field-names))
  (%extend-condition-type 'make-condition-type name parent field-names))

;; `given` is an association list. `(missing name)` gives the entry for a field that it lacks.
(define (%condition-of-fields who type given missing)
  (%check-condition-type who type)
  (let ((names (%all-field-names type)))
    (for-each (lambda (entry)
                (unless (memq (car entry) names) (%error who "the type has no field" (car entry))))
              given)
    (apply %record type
           (map (lambda (name)
                  (cdr (or (assq name given)
                           (missing name)
                           (%error who "there is no value for the field" name))))
                names))))

;;; `(make-condition type field-name value ...)`: a condition, given a value for every field.
(define (make-condition type . names-and-values)
  (define (entries rest)
    (cond ((null? rest) '())
          ((null? (cdr rest)) (%error 'make-condition "there is no value for the field" (car rest)))
          (else (cons (cons (car rest) (cadr rest)) (entries (cddr rest))))))
  (%condition-of-fields 'make-condition type (entries names-and-values) (lambda (name) #f)))

;;; `(condition-has-type? condition type)`: whether it has a component of that type.
(define (condition-has-type? raised type)
  (%check-condition 'condition-has-type? raised)
  (%check-condition-type 'condition-has-type? type)
  (%has-condition? raised type))

;;; `(condition-ref condition field-name)`: that field of the first component that has one.
(define (condition-ref raised name)
  (%check-condition 'condition-ref raised)
  (let next ((rest (simple-conditions raised)))
    (when (null? rest) (%error 'condition-ref "the condition has no field" name))
    (let* ((type (record-rtd (car rest)))
           (index (list-index (lambda (field) (eq? field name)) (%all-field-names type))))
      (if index (%record-ref (car rest) type index 'condition-ref) (next (cdr rest))))))

;;; `(make-compound-condition condition ...)`: a condition made of the components of all these.
(define (make-compound-condition . parts)
  (for-each (lambda (part) (%check-condition 'make-compound-condition part)) parts)
  (apply condition parts))

;;; `(extract-condition condition type)`: a condition of just that type, with the fields of the
;;; first component that has it.
(define (extract-condition raised type)
  (%check-condition-type 'extract-condition type)
  (let ((component (%first-component 'extract-condition raised type)))
    (apply %record type
           (list-tabulate (%record-type-size type)
                          (lambda (index) (%record-ref component type index 'extract-condition))))))

;; The type, among `type` and its ancestors, that adds the field; or #f.
(define (%field-owner type name)
  (and type
       (if (memq name (vector->list (record-type-field-names type)))
           type
           (%field-owner (record-type-parent type) name))))

;; Each part is a type followed by an association list. A field that one leaves out is taken from
;; the first that inherits the same field.
(define (%condition-of-parts parts)
  (define (shared-entry type name)
    (any (lambda (part)
           (and (eq? (%field-owner (car part) name) (%field-owner type name))
                (assq name (cdr part))))
         parts))
  (for-each (lambda (part) (%check-condition-type 'condition (car part))) parts)
  (apply condition
         (map (lambda (part)
                (%condition-of-fields 'condition (car part) (cdr part)
                                      (lambda (name) (shared-entry (car part) name))))
              parts)))

;;; `(condition (type (field value) ...) ...)`: a condition with a component of each type.
(define-syntax %srfi-35:condition
  (syntax-rules ()
    ((_ (type (field value) ...) ...)
     (%condition-of-parts (list (list type (cons 'field value) ...) ...)))))
