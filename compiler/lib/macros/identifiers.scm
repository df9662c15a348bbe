;; Syntax objects. One is a list or a vector of others, an identifier, or an atom that is no symbol.

;; `history` numbers the uses of macros that the identifier has come through. `origin` is the pair
;; of a module and a depth for an identifier from a template, the number of a use for one from that
;; use, and #t for a symbol that is to mean what it would in the use. With `exact` the compiler finds
;; the very identifier again; one that `datum->syntax` makes has #f.
(define-record-type %syntax:identifier
  (%make-identifier symbol history origin exact)
  %identifier?
  (symbol %identifier-symbol)
  (history %identifier-history)
  (origin %identifier-origin)
  (exact %identifier-exact))

;; The compiler writes an identifier as `#(identifier symbol history origin exact)`.
(define (%vector->identifier written)
  (%make-identifier (vector-ref written 1) (vector-ref written 2)
                    (vector-ref written 3) (vector-ref written 4)))

;;; `(identifier? obj)`: whether `obj` is the syntax of a name. To a transformer that is given
;;; symbols, such as that of `er-macro-transformer`, those are identifiers too.
(define (identifier? object) (%identifier? object))

(define (%check-identifier who object)
  (unless (identifier? object) (%expected who "an identifier" object)))

;;; `(bound-identifier=? id1 id2)`: whether a binding of one would capture the other.
(define (bound-identifier=? one other)
  (%check-identifier 'bound-identifier=? one)
  (%check-identifier 'bound-identifier=? other)
  (or (eq? one other)
      (and (%identifier? one)
           (%identifier? other)
           (eq? (%identifier-symbol one) (%identifier-symbol other))
           (eqv? (%identifier-history one) (%identifier-history other))
           (eq? (pair? (%identifier-origin one)) (pair? (%identifier-origin other))))))

;;; `(free-identifier=? id1 id2)`: whether they mean the same where the macro is used. Outside a
;;; transformer, whether they are spelled alike.
(define (free-identifier=? one other)
  (%check-identifier 'free-identifier=? one)
  (%check-identifier 'free-identifier=? other)
  (%same-meaning? one other))

(define (%same-meaning? one other)
  (eq? (syntax->datum one) (syntax->datum other)))

;; `tree`, with `(change leaf)` for each leaf. What does not change is not copied, and a list that is
;; copied keeps its place in the source.
(define (%map-syntax change tree)
  (cond ((pair? tree)
         (let* ((first (%map-syntax change (car tree)))
                (rest (%map-syntax change (cdr tree))))
           (if (and (eq? first (car tree)) (eq? rest (cdr tree)))
               tree
               (%placed-like tree (cons first rest)))))
        ((vector? tree)
         (let* ((items (vector->list tree))
                (changed (%map-syntax change items)))
           (if (eq? changed items) tree (list->vector changed))))
        (else (change tree))))

(define (%placed-like original copy) copy)

;;; `(syntax->datum syntax)`: the plain data that `syntax` stands for.
(define (syntax->datum tree)
  (%map-syntax (lambda (leaf) (if (%identifier? leaf) (%identifier-symbol leaf) leaf)) tree))

;;; `(datum->syntax identifier datum)`: the syntax of `datum`, as if it had been written next to
;;; `identifier`.
(define (datum->syntax context datum)
  (%check-identifier 'datum->syntax context)
  (if (%identifier? context)
      (%close-symbols datum (%identifier-history context) (%identifier-origin context) '())
      datum))

;; `datum`, with an identifier for each symbol but the `free` ones.
(define (%close-symbols datum history origin free)
  (%map-syntax (lambda (leaf)
                 (if (and (symbol? leaf) (not (memq leaf free)))
                     (%make-identifier leaf history origin #f)
                     leaf))
               datum))

;;; `(generate-temporaries list)`: a list of new identifiers, one for each item.
(define (generate-temporaries items)
  (%check-list 'generate-temporaries items)
  (map (lambda (item) (datum->syntax (syntax temporary) (%gensym "t"))) items))

;;; `(syntax-violation who message form [subform])`: rejects `form`. In a transformer the error
;;; points at `subform`, or else at `form`. If `who` is `#f`, the keyword of `form` stands for it.
(define (syntax-violation who message form . optional-subform)
  (unless (or (not who) (symbol? who) (string? who))
    (%expected 'syntax-violation "a symbol, a string or #f" who))
  (unless (string? message) (%expected 'syntax-violation "a message" message))
  (let ((keyword (if (pair? form) (car form) form)))
    (%reject-syntax (or who (and (identifier? keyword) (syntax->datum keyword)))
                    message
                    form
                    (%optional 'syntax-violation optional-subform #f))))

(define (%reject-syntax who message form subform)
  (raise (%syntax-condition who message form subform)))

(define (%syntax-condition who message form subform)
  (condition (if who (make-who-condition who) (condition))
             (make-message-condition message)
             (make-syntax-violation form subform)))
