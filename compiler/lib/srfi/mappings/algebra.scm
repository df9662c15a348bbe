;; For each @ in: mapping hashmap
;; SRFI 146: comparing and combining mappings, and hashmaps. Each operation walks the smaller of two
;; operands, and searches the larger.

(define (%@-smaller? left right) (< (%@-size left) (%@-size right)))

;; A predicate on entries: whether `table` has their key.
(define (%@-having who table) (lambda (key value) (%@-entry who table key)))

;;; `(@-disjoint? @1 @2)`: whether they have no key in common.
(define (@-disjoint? left right)
  (if (%@-smaller? (%checked-@ '@-disjoint? right) (%checked-@ '@-disjoint? left))
      (@-disjoint? right left)
      (not (%@-find-entry (%@-having '@-disjoint? right) left))))

;; Whether each has a size that is `related?` to the next one's, and the smaller's entries are all
;; in the larger.
(define (%@-chain? who related? comparator tables)
  (define same? (%checked-same who comparator))
  (define (within? part whole)
    (@-every? (lambda (key value)
                (let ((entry (%@-entry who whole key)))
                  (and entry (same? value (%@-entry-value entry)))))
              part))
  (for-each (lambda (table) (%checked-@ who table)) tables)
  (%chain? (lambda (left right)
             (and (related? (%@-size left) (%@-size right))
                  (if (%@-smaller? right left) (within? right left) (within? left right))))
           tables))

;;; `(@=? comparator @1 @2 ...)`: whether they have one comparator and the same keys, with values
;;; that are equal by `comparator`.
(define (@=? comparator table . others)
  (let ((keys (%@-comparator (%checked-@ '@=? table))))
    (and (every (lambda (other) (eq? (%@-comparator (%checked-@ '@=? other)) keys)) others)
         (%@-chain? '@=? = comparator (cons table others)))))

;;; `(@<? comparator @1 @2 ...)`: whether each one's entries are a proper subset of the next one's.
(define (@<? comparator table . others) (%@-chain? '@<? < comparator (cons table others)))

;;; `(@>? comparator @1 @2 ...)`: whether each one's entries are a proper superset of the next
;;; one's.
(define (@>? comparator table . others) (%@-chain? '@>? > comparator (cons table others)))

;;; `(@<=? comparator @1 @2 ...)`: whether each one's entries are a subset of the next one's.
(define (@<=? comparator table . others) (%@-chain? '@<=? <= comparator (cons table others)))

;;; `(@>=? comparator @1 @2 ...)`: whether each one's entries are a superset of the next one's.
(define (@>=? comparator table . others) (%@-chain? '@>=? >= comparator (cons table others)))

(define (%@-union who left right)
  (if (and (%@-smaller? left right) (eq? (%@-comparator left) (%@-comparator right)))
      (%@-fold-entries (lambda (key value result) (%@-insert who result key value)) right left)
      (%@-fold-entries (lambda (key value result) (%@-put-new who result key value)) left right)))

(define (%@-intersection who left right)
  (if (%@-smaller? right left)
      (%@-fold-entries (lambda (key value result)
                         (let ((entry (%@-entry who left key)))
                           (if entry
                               (%@-insert who result (%@-entry-key entry) (%@-entry-value entry))
                               result)))
                       (%empty-@ who (%@-comparator left))
                       right)
      (%@-filter who (%@-having who right) left)))

(define (%@-difference who left right)
  (if (%@-smaller? right left)
      (%@-fold-entries (lambda (key value result) (%@-without who result key)) left right)
      (%@-remove who (%@-having who right) left)))

(define (%@-xor who left right)
  (%@-union who (%@-difference who left right) (%@-difference who right left)))

(define (%@-combine who operate table others)
  (fold (lambda (other result) (operate who result (%checked-@ who other)))
        (%checked-@ who table)
        others))

;;; `(@-union @1 @2 ...)`: the entries of all; the first of a key wins.
(define (@-union table . others) (%@-combine '@-union %@-union table others))

;;; `(@-union! @1 @2 ...)`: the same as `@-union`.
(define (@-union! table . others) (%@-combine '@-union! %@-union table others))

;;; `(@-intersection @1 @2 ...)`: the entries of the first whose keys all the others have.
(define (@-intersection table . others) (%@-combine '@-intersection %@-intersection table others))

;;; `(@-intersection! @1 @2 ...)`: the same as `@-intersection`.
(define (@-intersection! table . others) (%@-combine '@-intersection! %@-intersection table others))

;;; `(@-difference @1 @2 ...)`: the entries of the first whose keys none of the others has.
(define (@-difference table . others) (%@-combine '@-difference %@-difference table others))

;;; `(@-difference! @1 @2 ...)`: the same as `@-difference`.
(define (@-difference! table . others) (%@-combine '@-difference! %@-difference table others))

;;; `(@-xor @1 @2)`: the entries whose keys only one of them has.
(define (@-xor left right) (%@-combine '@-xor %@-xor left (list right)))

;;; `(@-xor! @1 @2)`: the same as `@-xor`.
(define (@-xor! left right) (%@-combine '@-xor! %@-xor left (list right)))

;;; `@-comparator`: compares @s, and their values by the default comparator, which uses it in turn.
(define @-comparator (make-@-comparator default-comparator))
