;; SRFI 128: making comparators, and comparing with them.

;; `compare` gives a negative number, zero or a positive one, so that a search takes one call for
;; each step; it, `less?` and `hash` are #f if they were not supplied. `coder` is a better hash for
;; tables, or #f: see `%table-with`.
(define-record-type %comparator
  (%make-comparator accepts? same? less? hash compare coder)
  %comparator?
  (accepts? %comparator-accepts)
  (same? %comparator-same)
  (less? %comparator-less)
  (hash %comparator-hash)
  (compare %comparator-compare)
  (coder %comparator-coder))

;;; `(comparator? obj)`: whether `obj` is a comparator.
(define (comparator? object) (%comparator? object))

(define (%check-comparator who object)
  (unless (%comparator? object) (%expected who "a comparator" object)))

(define (%anything? object) #t)

(define (%compare-reals a b) (cond ((< a b) -1) ((= a b) 0) (else 1)))

(define (%three-way same? less?)
  (cond ((and (eq? less? <) (eq? same? =)) %compare-reals)
        ((and (eq? less? string<?) (eq? same? string=?)) %compare-strings)
        (else (lambda (a b) (cond ((less? a b) -1) ((same? a b) 0) (else 1))))))

;;; `(make-comparator type-test same? less? hash)`: a comparator of these procedures. `type-test`
;;; may be `#t` for any object, `same?` may be `#t` to derive it from `less?`, and `less?` and
;;; `hash` may be `#f`.
(define (make-comparator accepts? same? less? hasher)
  (define (check object instead)
    (unless (eq? object instead) (%check-procedure 'make-comparator object)))
  (check accepts? #t)
  (check same? (if less? #t %absent))
  (check less? #f)
  (check hasher #f)
  (let ((same? (if (eq? same? #t) (lambda (a b) (not (or (less? a b) (less? b a)))) same?)))
    (%make-comparator (if (eq? accepts? #t) %anything? accepts?)
                      same? less? hasher (and less? (%three-way same? less?)) #f)))

;;; `(comparator-ordered? comparator)`: whether it has an ordering.
(define (comparator-ordered? comparator)
  (%check-comparator 'comparator-ordered? comparator)
  (and (%comparator-less comparator) #t))

;;; `(comparator-hashable? comparator)`: whether it has a hash procedure.
(define (comparator-hashable? comparator)
  (%check-comparator 'comparator-hashable? comparator)
  (and (%comparator-hash comparator) #t))

(define (%checked-compare who comparator)
  (%check-comparator who comparator)
  (or (%comparator-compare comparator) (%expected who "a comparator with an ordering" comparator)))

(define (%checked-less who comparator)
  (%checked-compare who comparator)
  (%comparator-less comparator))

(define (%checked-same who comparator)
  (%check-comparator who comparator)
  (%comparator-same comparator))

(define (%unhashable who comparator)
  (%expected who "a comparator with a hash procedure" comparator))

;; What a container hashes with. A standard equivalence needs no hash procedure of its own, and a
;; key that is compared by identity must still be found after its contents change.
(define (%comparator-hasher who comparator)
  (let ((same? (%checked-same who comparator)))
    (if (or (eq? same? eq?) (eq? same? eqv?))
        hash-by-identity
        (or (%comparator-hash comparator) (%standard-hasher same?) (%unhashable who comparator)))))

;;; `(comparator-type-test-predicate comparator)`: the predicate for what it can compare.
(define (comparator-type-test-predicate comparator)
  (%check-comparator 'comparator-type-test-predicate comparator)
  (%comparator-accepts comparator))

;;; `(comparator-equality-predicate comparator)`: its equivalence.
(define (comparator-equality-predicate comparator)
  (%checked-same 'comparator-equality-predicate comparator))

;;; `(comparator-ordering-predicate comparator)`: its ordering, or a procedure that raises an error.
(define (comparator-ordering-predicate comparator)
  (%check-comparator 'comparator-ordering-predicate comparator)
  (or (%comparator-less comparator)
      (lambda (a b) (%checked-less 'comparator-ordering-predicate comparator))))

;;; `(comparator-hash-function comparator)`: its hash procedure, or one that raises an error.
(define (comparator-hash-function comparator)
  (%check-comparator 'comparator-hash-function comparator)
  (or (%comparator-hash comparator)
      (lambda (object) (%unhashable 'comparator-hash-function comparator))))

;;; `(comparator-test-type comparator obj)`: whether it can compare `obj`.
(define (comparator-test-type comparator object)
  (%check-comparator 'comparator-test-type comparator)
  ((%comparator-accepts comparator) object))

(define (%check-accepted who comparator object)
  (unless ((%comparator-accepts comparator) object)
    (%expected who "an object of the comparator's type" object)))

;;; `(comparator-check-type comparator obj)`: `#t` if it can compare `obj`, and otherwise an error.
(define (comparator-check-type comparator object)
  (%check-comparator 'comparator-check-type comparator)
  (%check-accepted 'comparator-check-type comparator object)
  #t)

;;; `(comparator-hash comparator obj)`: its hash of `obj`.
(define (comparator-hash comparator object)
  (%check-comparator 'comparator-hash comparator)
  ((or (%comparator-hash comparator) (%unhashable 'comparator-hash comparator)) object))

;; A procedure of a comparator and two or more objects: whether `holds` of each `a` and the `b`
;; after it, where `relation` is `(select who comparator)`.
(define-syntax %comparison-chain
  (syntax-rules ()
    ((_ who select (relation a b) holds)
     (case-lambda
       ((comparator a b) (let ((relation (select who comparator))) (and holds #t)))
       ((comparator first second . others)
        (let ((relation (select who comparator)))
          (%chain? (lambda (a b) holds) (cons* first second others))))))))

;;; `(=? comparator obj1 obj2 ...)`: whether all are the same.
(define =? (%comparison-chain '=? %checked-same (same? a b) (same? a b)))

;;; `(<? comparator obj1 obj2 ...)`: whether each comes before the next.
(define <? (%comparison-chain '<? %checked-less (less? a b) (less? a b)))

;;; `(>? comparator obj1 obj2 ...)`: whether each comes after the next.
(define >? (%comparison-chain '>? %checked-less (less? a b) (less? b a)))

;;; `(<=? comparator obj1 obj2 ...)`: whether each comes before the next or is the same.
(define <=? (%comparison-chain '<=? %checked-compare (compare a b) (<= (compare a b) 0)))

;;; `(>=? comparator obj1 obj2 ...)`: whether each comes after the next or is the same.
(define >=? (%comparison-chain '>=? %checked-compare (compare a b) (<= (compare b a) 0)))

;;; `(comparator-if<=> [comparator] obj1 obj2 less same greater)`: evaluates one of the last three,
;;; by how `obj1` compares with `obj2`.
(define-syntax comparator-if<=>
  (syntax-rules ()
    ((_ a b less same greater) (comparator-if<=> default-comparator a b less same greater))
    ((_ comparator a b less same greater)
     (let ((order ((%checked-compare 'comparator-if<=> comparator) a b)))
       (cond ((< order 0) less) ((= order 0) same) (else greater))))))

(define (%extreme who comparator least? items)
  (let ((less? (%checked-less who comparator)))
    (unless (pair? items) (%too-short who items 1))
    (%fold who
           (lambda (item best) (if (if least? (less? item best) (less? best item)) item best))
           (car items)
           (cdr items))))

;;; `(comparator-min comparator obj1 obj2 ...)`: the least of the objects.
(define (comparator-min comparator first . others)
  (%extreme 'comparator-min comparator #t (cons first others)))

;;; `(comparator-max comparator obj1 obj2 ...)`: the greatest of the objects.
(define (comparator-max comparator first . others)
  (%extreme 'comparator-max comparator #f (cons first others)))

;;; `(comparator-min-in-list comparator list)`: the least element.
(define (comparator-min-in-list comparator items)
  (%extreme 'comparator-min-in-list comparator #t items))

;;; `(comparator-max-in-list comparator list)`: the greatest element.
(define (comparator-max-in-list comparator items)
  (%extreme 'comparator-max-in-list comparator #f items))
