;; What R6RS's `define-record-type` becomes, once the expander has parsed it and made up its names.
;; `builder` is as in a constructor descriptor.

;;; `(fields field ...)`: in `define-record-type`, the type's own fields. Each is `name`,
;;; `(immutable name [accessor])` or `(mutable name [accessor mutator])`.
(define-syntax %r6rs:fields (syntax-rules ()))

;;; `(mutable name [accessor mutator])`: in `fields`, a field that can be changed.
(define-syntax %r6rs:mutable (syntax-rules ()))

;;; `(immutable name [accessor])`: in `fields`, a field that cannot be changed.
(define-syntax %r6rs:immutable (syntax-rules ()))

;;; `(parent record-name)`: in `define-record-type`, the type to extend.
(define-syntax %r6rs:parent (syntax-rules ()))

;;; `(parent-rtd type constructor-descriptor)`: in `define-record-type`, the type to extend, as
;;; expressions.
(define-syntax %r6rs:parent-rtd (syntax-rules ()))

;;; `(protocol procedure)`: in `define-record-type`, makes the constructor out of a procedure that
;;; takes the fields. In a subtype, that first takes the operands of the parent's constructor.
(define-syntax %r6rs:protocol (syntax-rules ()))

;;; `(sealed boolean)`: in `define-record-type`, whether no type may extend this one.
(define-syntax %r6rs:sealed (syntax-rules ()))

;;; `(opaque boolean)`: in `define-record-type`, whether its records hide their type.
(define-syntax %r6rs:opaque (syntax-rules ()))

;;; `(nongenerative [uid])`: in `define-record-type`, every evaluation gives the same type.
(define-syntax %r6rs:nongenerative (syntax-rules ()))

;; The record's name is a keyword, which the expander asks for what it knows of the type.
(define-syntax %define-record-name
  (syntax-rules ()
    ((_ name constructor fact ...)
     (define-syntax name
       (syntax-rules ()
         ((_ "%facts") #(fact ...))
         ((_ . operands)
          (syntax-error "a record type cannot be called; its constructor is" constructor)))))))

;; The procedures use `layout`, which may be a constant, and everything else uses `type`.
(define-syntax %define-constant-type
  (syntax-rules ()
    ((_ layout type name parent sealed? opaque? specifiers nongenerative? size)
     (begin
       (define layout (%constant-record-type name size))
       (define type
         (%describe-record-type layout parent nongenerative? sealed? opaque? 'specifiers))))))

(define-syntax %define-computed-type
  (syntax-rules ()
    ((_ type name parent sealed? opaque? specifiers uid)
     (define type (make-record-type-descriptor 'name parent uid sealed? opaque? 'specifiers)))))

(define-syntax %define-record-predicate
  (syntax-rules ()
    ((_ layout predicate) (define (predicate object) (%record? object layout)))))

(define-syntax %define-record-field
  (syntax-rules ()
    ((_ layout index accessor)
     (define (accessor record) (%record-ref record layout index 'accessor)))
    ((_ layout index accessor mutator)
     (begin (%define-record-field layout index accessor)
            (define (mutator record value) (%record-set! record layout index value 'mutator))))))

;; The same, for the field that stands `index` places after an unknown number of inherited ones.
(define-syntax %define-offset-field
  (syntax-rules ()
    ((_ type index procedure ...)
     (begin (define position (+ (%inherited-field-count type) index))
            (%define-record-field type position procedure ...)))))

;; It mentions `type`, so that whatever is linked with a constructor has that definition too.
(define-syntax %record-lambda
  (syntax-rules ()
    ((_ layout type field ...) (lambda (field ...) (if #f type) (%record layout field ...)))))

;; `parent` is #f, or `(builder operands inherited ...)`. `operands` name those of a constructor, if
;; its protocol shows how many it takes, and are otherwise #f. Every procedure here has a fixed
;; number of parameters if it can, so that the optimiser leaves only the work of the protocols.
(define-syntax %define-record-constructor
  (syntax-rules ()
    ((_ constructor layout type #f operands (own ...) #f #f)
     (define constructor (%record-lambda layout type own ...)))
    ((_ constructor layout type #f operands (own ...) (#f parent-operands inherited ...) #f)
     (define constructor (%record-lambda layout type inherited ... own ...)))
    ((_ constructor layout type builder operands (own ...) #f protocol)
     (begin (define builder protocol)
            (%define-built constructor operands (builder (%record-lambda layout type own ...)))))
    ((_ constructor layout type builder operands (own ...) (above above-operands inherited ...) #f)
     (%define-record-constructor
      constructor layout type builder (inherited ... own ...) (own ...)
      (above above-operands inherited ...)
      (lambda (make-parent)
        (lambda (inherited ... own ...) ((make-parent inherited ...) own ...)))))
    ((_ constructor layout type builder operands (own ...) (above above-operands inherited ...)
        protocol)
     (begin (define own-protocol protocol)
            (define (builder finish)
              (own-protocol (%parent-maker above above-operands finish (inherited ...) (own ...))))
            (%define-built constructor operands
                           (builder (%record-lambda layout type inherited ... own ...)))))))

(define-syntax %define-built
  (syntax-rules ()
    ((_ constructor #f built) (define constructor built))
    ((_ constructor (operand ...) built) (define (constructor operand ...) (built operand ...)))))

(define-syntax %parent-maker
  (syntax-rules ()
    ((_ #f operands finish (inherited ...) (own ...))
     (lambda (inherited ...) (lambda (own ...) (finish inherited ... own ...))))
    ((_ builder #f finish (inherited ...) (own ...))
     (lambda operands
       (lambda (own ...)
         (apply (builder (lambda (inherited ...) (finish inherited ... own ...))) operands))))
    ((_ builder (operand ...) finish (inherited ...) (own ...))
     (lambda (operand ...)
       (lambda (own ...)
         ((builder (lambda (inherited ...) (finish inherited ... own ...))) operand ...))))))

;; For a type whose parent is known only when the program runs.
(define-syntax %define-computed-constructor
  (syntax-rules ()
    ((_ constructor type builder parent-descriptor protocol)
     (begin
       (define descriptor
         (%constructor-descriptor 'define-record-type type parent-descriptor protocol))
       (define builder (%constructor-descriptor-builder descriptor))
       (define constructor (record-constructor descriptor))))))
