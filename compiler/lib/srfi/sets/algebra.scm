;; For each @ in: set bag
;; SRFI 113: comparing and combining sets, and bags.

(define (%check-@s who collections)
  (define (equivalence items) (%table-equivalence (%checked-@-table who items)))
  (unless (every (lambda (items) (eq? (equivalence items) (equivalence (car collections))))
                 collections)
    (%error who "the @s have different comparators")))

(define (%@-distinct who items) (hash-table-size (%checked-@-table who items)))

;;; `(@-disjoint? @1 @2)`: whether they have no element in common.
(define (@-disjoint? left right)
  (%check-@s '@-disjoint? (list left right))
  (if (> (%@-distinct '@-disjoint? left) (%@-distinct '@-disjoint? right))
      (@-disjoint? right left)
      (not (@-any? (lambda (element) (@-contains? right element)) left))))

;; Whether each has a size that is `related?` to the next one's, and the smaller is a part of the
;; larger.
(define (%@-chain? who related? collections)
  (define (within? part whole)
    (not (%table-any (%@-table part)
                     (lambda (element count) (> count (%@-count-of who whole element))))))
  (%check-@s who collections)
  (%chain? (lambda (left right)
             (let ((left-size (@-size left)) (right-size (@-size right)))
               (and (related? left-size right-size)
                    (if (> left-size right-size) (within? right left) (within? left right)))))
           collections))

;;; `(@=? @1 @2 ...)`: whether they have the same elements.
(define (@=? items . others) (%@-chain? '@=? = (cons items others)))

;;; `(@<? @1 @2 ...)`: whether each is a proper sub@ of the next.
(define (@<? items . others) (%@-chain? '@<? < (cons items others)))

;;; `(@>? @1 @2 ...)`: whether each is a proper super@ of the next.
(define (@>? items . others) (%@-chain? '@>? > (cons items others)))

;;; `(@<=? @1 @2 ...)`: whether each is a sub@ of the next.
(define (@<=? items . others) (%@-chain? '@<=? <= (cons items others)))

;;; `(@>=? @1 @2 ...)`: whether each is a super@ of the next.
(define (@>=? items . others) (%@-chain? '@>=? >= (cons items others)))

;; Gives each element of the `others` the count `(combine ours theirs)` in `items`.
(define (%@-merge! who combine items others)
  (define (merge-element! element theirs)
    (%@-recount! who items element (combine (%@-count-of who items element) theirs)))
  (%check-@s who (cons items others))
  (for-each (lambda (other) (%table-walk who (%@-table other) merge-element!)) others)
  items)

(define (%@-intersect! who items others)
  (%check-@s who (cons items others))
  (%table-walk who (%@-table items)
               (lambda (element count)
                 (define (lessen other count) (min count (%@-count-of who other element)))
                 (%@-recount! who items element (fold lessen count others))))
  items)

;;; `(@-union @1 @2 ...)`: a new @ that has each element as often as any of them does.
(define (@-union items . others) (%@-merge! '@-union max (%@-copy '@-union items) others))

;;; `(@-union! @1 @2 ...)`: like `@-union`, but changes `@1`.
(define (@-union! items . others) (%@-merge! '@-union! max items others))

;;; `(@-intersection @1 @2 ...)`: a new @ that has each element as often as all of them do.
(define (@-intersection items . others)
  (%@-intersect! '@-intersection (%@-copy '@-intersection items) others))

;;; `(@-intersection! @1 @2 ...)`: like `@-intersection`, but changes `@1`.
(define (@-intersection! items . others) (%@-intersect! '@-intersection! items others))

;;; `(@-difference @1 @2 ...)`: a new @ of what is left of `@1` when the elements of the others are
;;; taken away.
(define (@-difference items . others)
  (%@-merge! '@-difference - (%@-copy '@-difference items) others))

;;; `(@-difference! @1 @2 ...)`: like `@-difference`, but changes `@1`.
(define (@-difference! items . others) (%@-merge! '@-difference! - items others))

(define (%@-xor! who left right)
  (%@-merge! who (lambda (ours theirs) (abs (- ours theirs))) left (list right)))

;;; `(@-xor @1 @2)`: a new @ of the occurrences that only one of them has.
(define (@-xor left right) (%@-xor! '@-xor (%@-copy '@-xor left) right))

;;; `(@-xor! @1 @2)`: like `@-xor`, but changes `@1`.
(define (@-xor! left right) (%@-xor! '@-xor! left right))

(define (%@-same? left right)
  (and (eq? (%table-equivalence (%checked-@-table '@-comparator left))
            (%table-equivalence (%checked-@-table '@-comparator right)))
       (@=? left right)))

;; A sum, so that the order of the elements does not matter.
(define (%@-hash items)
  (let* ((table (%checked-@-table '@-comparator items)) (hasher (%table-hasher table)))
    (%table-fold '@-comparator table
                 (lambda (element count sum) (+ sum (%hash-onto count (hash (hasher element)))))
                 0)))

;;; `@-comparator`: compares and hashes @s, for the default comparator too. It has no ordering.
(define @-comparator (make-comparator @? %@-same? #f %@-hash))
