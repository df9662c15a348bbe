;; Chez Scheme's procedures on lists, trees and symbols.

;;; `(andmap proc list1 list2 ...)`: `#f` as soon as `proc` gives that; otherwise its last result.
(define andmap (%quantifier 'andmap and))

;;; `(ormap proc list1 list2 ...)`: the first result of `proc` that is not `#f`.
(define ormap (%quantifier 'ormap or))

;;; `(atom? obj)`: whether `obj` is anything but a pair.
(define (atom? object) (not (pair? object)))

;;; `(enumerate list)`: the indices of the elements, from 0.
(define (enumerate items)
  (%check-list 'enumerate items)
  (iota (length items)))

;;; `(remove pred list)`: the elements that do not satisfy `pred`. Given anything but a procedure,
;;; those that are not `equal?` to it, as in R6RS.
(define (%either:remove unwanted items)
  (if (procedure? unwanted) (%remove 'remove unwanted items) (%r6rs:remove unwanted items)))

;;; `(remove! obj list)`: like R6RS's `remove`, but reuses the pairs of `list`.
(define (%chez:remove! unwanted items)
  (%remove! 'remove! (lambda (item) (equal? item unwanted)) items))

;;; `(remv! obj list)`: like `remv`, but reuses the pairs of `list`.
(define (remv! unwanted items) (%remove! 'remv! (lambda (item) (eqv? item unwanted)) items))

;;; `(remq! obj list)`: like `remq`, but reuses the pairs of `list`.
(define (remq! unwanted items) (%remove! 'remq! (lambda (item) (eq? item unwanted)) items))

(define (%substitute same? new old tree)
  (let copy ((tree tree))
    (cond ((same? tree old) new)
          ((pair? tree)
           (let* ((first (copy (car tree)))
                  (rest (copy (cdr tree))))
             (if (and (eq? first (car tree)) (eq? rest (cdr tree))) tree (cons first rest))))
          (else tree))))

;;; `(subst new old tree)`: `tree`, with `new` for each part that is `equal?` to `old`.
(define (subst new old tree) (%substitute equal? new old tree))

;;; `(substv new old tree)`: like `subst`, but compares with `eqv?`.
(define (substv new old tree) (%substitute eqv? new old tree))

;;; `(substq new old tree)`: like `subst`, but compares with `eq?`.
(define (substq new old tree) (%substitute eq? new old tree))

;; For each symbol, an association list.
(define %property-lists (make-eq-hashtable))

(define (%properties who owner)
  (unless (symbol? owner) (%expected who "a symbol" owner))
  (hashtable-ref %property-lists owner '()))

;;; `(getprop symbol key [default])`: that property of the symbol, or else `default` or `#f`.
(define (getprop owner key . optional-default)
  (let ((entry (assq key (%properties 'getprop owner))))
    (if entry (cdr entry) (%optional 'getprop optional-default #f))))

;;; `(putprop symbol key value)`: gives the symbol that property.
(define (putprop owner key value)
  (let* ((entries (%properties 'putprop owner))
         (entry (assq key entries)))
    (if entry
        (set-cdr! entry value)
        (hashtable-set! %property-lists owner (alist-cons key value entries)))))

;;; `(remprop symbol key)`: takes that property from the symbol.
(define (remprop owner key)
  (hashtable-set! %property-lists owner (alist-delete key (%properties 'remprop owner) eq?)))

;;; `(property-list symbol)`: the keys of the symbol's properties, each followed by its value.
(define (property-list owner)
  (append-map (lambda (entry) (list (car entry) (cdr entry))) (%properties 'property-list owner)))

;;; `(uninterned-symbol? obj)`: whether `obj` is a symbol that no text is read as.
(define (uninterned-symbol? object)
  (and (symbol? object) (not (eq? object (string->symbol (symbol->string object))))))

;;; `(gensym? obj)`: whether `obj` is a result of `gensym`, or was written `#{name unique-name}`.
(define (gensym? object)
  ;; One that has been through the compiler starts with `#:`.
  (and (symbol? object)
       (or (uninterned-symbol? object)
           (string-prefix? "#{" (symbol->string object))
           (string-prefix? "#:" (symbol->string object)))))

;;; `(gensym->unique-string gensym)`: a name that no other gensym of this run has.
(define (gensym->unique-string object)
  (unless (gensym? object) (%expected 'gensym->unique-string "a gensym" object))
  (let ((name (symbol->string object)))
    (if (string-prefix? "#{" name)
        (substring name (+ (or (string-index name #\space) 1) 1) (- (string-length name) 1))
        name)))
