;; The procedural layer of R6RS's records.

;; `(builder finish)` gives a constructor, which ends by calling `finish` on the values of all the
;; type's fields. A subtype passes a `finish` that adds its own. #f is the builder that changes
;; nothing, for a type that has no protocol and inherits none.
(define-record-type %record-constructor-descriptor
  (%make-constructor-descriptor type builder)
  %constructor-descriptor?
  (type %constructor-descriptor-type)
  (builder %constructor-descriptor-builder))

(define (%check-record-type who type)
  (unless (record-type-descriptor? type) (%expected who "a record type" type)))

(define (%inherited-field-count type)
  (let ((parent (record-type-parent type)))
    (if parent (%record-type-size parent) 0)))

(define (%check-field-count type count field-values)
  (unless (= (length field-values) count)
    (%error (record-type-name type)
            (string-append "the constructor needs " (number->string count)
                           " values for fields, but got")
            field-values)))

;; A procedure that makes a record of the values of all its fields.
(define (%record-maker type)
  (case (%record-type-size type)
    ((1) (lambda (a) (%record type a)))
    ((2) (lambda (a b) (%record type a b)))
    ((3) (lambda (a b c) (%record type a b c)))
    ((4) (lambda (a b c d) (%record type a b c d)))
    (else (lambda field-values
            (%check-field-count type (%record-type-size type) field-values)
            (apply %record type field-values)))))

(define (%build-constructor builder finish)
  (if builder (builder finish) finish))

(define (%subtype-builder type parent-builder protocol)
  (let* ((inherited (%inherited-field-count type))
         (own (- (%record-type-size type) inherited)))
    (lambda (finish)
      (protocol
       (lambda parent-operands
         (lambda own-values
           (%check-field-count type own own-values)
           (apply (%build-constructor parent-builder
                                      (lambda inherited-values
                                        (%check-field-count type inherited inherited-values)
                                        (apply finish (append inherited-values own-values))))
                  parent-operands)))))))

;; Takes a value for every field, and passes the first of them to the parent's constructor.
(define (%default-protocol type)
  (lambda (make-parent)
    (lambda field-values
      (%check-field-count type (%record-type-size type) field-values)
      (let-values (((inherited own) (split-at field-values (%inherited-field-count type))))
        (apply (apply make-parent inherited) own)))))

(define (%constructor-descriptor who type parent protocol)
  (%check-record-type who type)
  (when protocol (%check-procedure who protocol))
  (unless (or (not parent)
              (and (%constructor-descriptor? parent)
                   (eq? (%constructor-descriptor-type parent) (record-type-parent type))))
    (%expected who "#f or a constructor descriptor of the parent type" parent))
  (let ((parent-builder (and parent (%constructor-descriptor-builder parent))))
    (%make-constructor-descriptor
     type
     (if (record-type-parent type)
         (and (or protocol parent-builder)
              (%subtype-builder type parent-builder (or protocol (%default-protocol type))))
         protocol))))

;;; `(make-record-constructor-descriptor type parent-descriptor protocol)`: a way to construct
;;; records of `type`. Either of the last two may be `#f`, for the default that takes every field.
(define (make-record-constructor-descriptor type parent protocol)
  (%constructor-descriptor 'make-record-constructor-descriptor type parent protocol))

;;; `(record-constructor descriptor)`: the constructor that a constructor descriptor describes.
(define (record-constructor descriptor)
  (cond ((%constructor-descriptor? descriptor)
         (%build-constructor (%constructor-descriptor-builder descriptor)
                             (%record-maker (%constructor-descriptor-type descriptor))))
        ((record-type-descriptor? descriptor) (%record-maker descriptor))
        (else (%expected 'record-constructor "a constructor descriptor" descriptor))))

;;; `(record-predicate type)`: a procedure that recognises the records of `type` and its subtypes.
(define (record-predicate type)
  (%check-record-type 'record-predicate type)
  (lambda (object) (%record? object type)))

(define (%own-field-name who type index)
  (%check-record-type who type)
  (let ((names (record-type-field-names type)))
    (unless (and (exact-integer? index) (< -1 index (vector-length names)))
      (%error who "the type has no field of its own with the index" index))
    (vector-ref names index)))

;;; `(record-accessor type k)`: a procedure that reads the `k`th of the type's own fields.
(define (record-accessor type index)
  (let* ((name (%own-field-name 'record-accessor type index))
         (position (+ (%inherited-field-count type) index)))
    (lambda (record) (%record-ref record type position name))))

;;; `(record-mutator type k)`: a procedure that changes the `k`th of the type's own fields.
(define (record-mutator type index)
  (let* ((name (%own-field-name 'record-mutator type index))
         (position (+ (%inherited-field-count type) index)))
    (unless (record-field-mutable? type index)
      (%error 'record-mutator "this field is immutable:" name))
    (lambda (record value) (%record-set! record type position value name))))
