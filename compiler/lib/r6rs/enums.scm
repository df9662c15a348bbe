;; R6RS's enumerations. A set has one bit for each symbol of its universe.

(define-record-type %enumeration
  (%make-enumeration symbols indices)
  #f
  (symbols %enumeration-symbols)
  (indices %enumeration-indices))

(define-record-type %enum-set
  (%make-enum-set enumeration bits)
  %enum-set?
  (enumeration %enum-set-enumeration)
  (bits %enum-set-bits))

(define (%enumeration-of who set)
  (if (%enum-set? set) (%enum-set-enumeration set) (%expected who "an enumeration set" set)))

;; The index of a symbol, or #f.
(define (%enumeration-index who enumeration symbol)
  (unless (symbol? symbol) (%expected who "a symbol" symbol))
  (%table-ref (%enumeration-indices enumeration) symbol #f))

(define (%enum-universe enumeration)
  (%make-enum-set enumeration
                  (- (arithmetic-shift 1 (length (%enumeration-symbols enumeration))) 1)))

;;; `(make-enumeration symbols)`: the set of all the symbols of a new universe, which keeps their
;;; order.
(define (make-enumeration symbols)
  (let ((indices (%make-table (%native-table-kind eq?) #f)))
    (let next ((rest symbols) (count 0) (kept '()))
      (%if-more ('make-enumeration symbols rest)
        (let ((symbol (car rest)))
          (cond ((not (symbol? symbol)) (%expected 'make-enumeration "a symbol" symbol))
                ((%table-ref indices symbol #f) (next (cdr rest) count kept))
                (else (%table-set! indices symbol count)
                      (next (cdr rest) (+ count 1) (cons symbol kept)))))
        (%enum-universe (%make-enumeration (reverse kept) indices))))))

;;; `(enum-set-universe set)`: the set of all the symbols of its universe.
(define (enum-set-universe set) (%enum-universe (%enumeration-of 'enum-set-universe set)))

;;; `(enum-set-indexer set)`: a procedure that gives a symbol's index in the universe, or `#f`.
(define (enum-set-indexer set)
  (let ((enumeration (%enumeration-of 'enum-set-indexer set)))
    (lambda (symbol) (%enumeration-index 'enum-set-indexer enumeration symbol))))

;; The set of those symbols that are in the universe. `stray` is called on each of the others.
(define (%list->enum-set who enumeration symbols stray)
  (define (add symbol bits)
    (let ((index (%enumeration-index who enumeration symbol)))
      (if index (bitwise-ior bits (arithmetic-shift 1 index)) (begin (stray symbol) bits))))
  (%make-enum-set enumeration (%fold who add 0 symbols)))

;;; `(enum-set-constructor set)`: a procedure that makes a set in the same universe of a list of
;;; symbols.
(define (enum-set-constructor set)
  (let ((enumeration (%enumeration-of 'enum-set-constructor set)))
    (define (refuse symbol) (%expected 'enum-set-constructor "a symbol of the universe" symbol))
    (lambda (symbols) (%list->enum-set 'enum-set-constructor enumeration symbols refuse))))

(define (%enum-set->list who set)
  (let next ((symbols (%enumeration-symbols (%enumeration-of who set))) (index 0))
    (cond ((null? symbols) '())
          ((bit-set? index (%enum-set-bits set))
           (cons (car symbols) (next (cdr symbols) (+ index 1))))
          (else (next (cdr symbols) (+ index 1))))))

;;; `(enum-set->list set)`: its symbols, in the order of the universe.
(define (enum-set->list set) (%enum-set->list 'enum-set->list set))

;;; `(enum-set-member? symbol set)`: whether the set has the symbol.
(define (enum-set-member? symbol set)
  (let* ((enumeration (%enumeration-of 'enum-set-member? set))
         (index (%enumeration-index 'enum-set-member? enumeration symbol)))
    (and index (bit-set? index (%enum-set-bits set)))))

(define (%enum-subset? who left right)
  (define (within? part whole)
    (every (lambda (symbol) (enum-set-member? symbol whole)) (enum-set->list part)))
  (if (eq? (%enumeration-of who left) (%enumeration-of who right))
      (zero? (bitwise-andc2 (%enum-set-bits left) (%enum-set-bits right)))
      (and (within? (enum-set-universe left) (enum-set-universe right)) (within? left right))))

;;; `(enum-set-subset? set1 set2)`: whether `set2` has all the symbols of `set1`, and its universe
;;; all those of `set1`'s.
(define (enum-set-subset? left right) (%enum-subset? 'enum-set-subset? left right))

;;; `(enum-set=? set1 set2)`: whether each is a subset of the other.
(define (enum-set=? left right)
  (and (%enum-subset? 'enum-set=? left right) (%enum-subset? 'enum-set=? right left)))

(define (%combine-enum-sets who combine left right)
  (let ((enumeration (%enumeration-of who left)))
    (unless (eq? enumeration (%enumeration-of who right))
      (%error who "the sets belong to different enumerations"))
    (%make-enum-set enumeration (combine (%enum-set-bits left) (%enum-set-bits right)))))

;;; `(enum-set-union set1 set2)`: the symbols that are in either set of one enumeration.
(define (enum-set-union left right) (%combine-enum-sets 'enum-set-union bitwise-ior left right))

;;; `(enum-set-intersection set1 set2)`: the symbols that are in both sets of one enumeration.
(define (enum-set-intersection left right)
  (%combine-enum-sets 'enum-set-intersection bitwise-and left right))

;;; `(enum-set-difference set1 set2)`: the symbols of `set1` that are not in `set2`.
(define (enum-set-difference left right)
  (%combine-enum-sets 'enum-set-difference bitwise-andc2 left right))

;;; `(enum-set-complement set)`: the other symbols of its universe.
(define (enum-set-complement set)
  (enum-set-difference (%enum-universe (%enumeration-of 'enum-set-complement set)) set))

;;; `(enum-set-projection set1 set2)`: the symbols of `set1` that are in the universe of `set2`, as
;;; a set in that universe.
(define (enum-set-projection left right)
  (%list->enum-set 'enum-set-projection
                   (%enumeration-of 'enum-set-projection right)
                   (%enum-set->list 'enum-set-projection left)
                   values))

;;; `(define-enumeration type (symbol ...) constructor)`: defines two forms. `(type symbol)` is that
;;; symbol, and `(constructor symbol ...)` is a set of them. Any other symbol is a syntax error.
(define-syntax define-enumeration
  (syntax-rules ()
    ((_ type (symbol ...) constructor)
     (begin
       (define make-set (enum-set-constructor (make-enumeration '(symbol ...))))
       (define-syntax type
         (syntax-rules ()
           ((_ chosen) (%one-of chosen symbol ...))))
       (define-syntax constructor
         (syntax-rules ()
           ((_ chosen (... ...)) (make-set (list (type chosen) (... ...))))))))))
