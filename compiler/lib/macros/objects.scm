;; Objects without a written form, which a transformer quotes in its result, as Chez Scheme allows.

;; The object in `(quote object)`, if it is such a one; else #f.
(define (%quoted-object form)
  (and (pair? form) (pair? (cdr form)) (null? (cddr form))
       (eq? (if (%identifier? (car form)) (%identifier-symbol (car form)) (car form)) 'quote)
       (let ((object (cadr form)))
         (and (or (procedure? object)
                  (hash-table? object)
                  (record-type-descriptor? object)
                  (%constructor-descriptor? object)
                  (and (record? object) (not (%identifier? object)) (not (%opaque? object))))
              object))))

;; A nongenerative record type can be made again in any VM. Other objects stay in this one, so only
;; the code of another transformer can have them, and the compiler knows them by number.
(define (%object->wire object)
  (let ((type (if (%constructor-descriptor? object)
                  (and (not (%constructor-descriptor-builder object))
                       (%constructor-descriptor-type object))
                  object)))
    (cond ((not (%is-remakable? type))
           (vector 'list #f (list (%syntax->wire #'quote) (vector 'object (%embed! object))) '()))
          ((eq? type object) (%syntax->wire (%record-type-code type)))
          (else (%syntax->wire #`(%make-constructor-descriptor #,(%record-type-code type) #f))))))

(define (%is-remakable? type)
  (and (record-type-descriptor? type)
       (record-type-uid type)
       (or (not (record-type-parent type)) (%is-remakable? (record-type-parent type)))))

(define (%record-type-code type)
  (define (quoted object) #`'#,(datum->syntax #'here object))
  (define (field name index)
    (list (if (record-field-mutable? type index) 'mutable 'immutable) name))
  (let ((names (vector->list (record-type-field-names type))))
    #`(make-record-type-descriptor
       #,(quoted (record-type-name type))
       #,(and (record-type-parent type) (%record-type-code (record-type-parent type)))
       #,(quoted (record-type-uid type))
       #,(record-type-sealed? type)
       #,(record-type-opaque? type)
       #,(quoted (list->vector (map field names (iota (length names))))))))

(define %embedded-objects (%make-table 0 #f))

(define (%embed! object)
  (let ((number (hash-table-size %embedded-objects)))
    (%table-set! %embedded-objects number object)
    number))

(define (%embedded-object number) (%table-ref %embedded-objects number #f))
