;; SRFI 113: where bags differ from sets, which is in counting.

(define (%set-occurrences count) 1)
(define (%bag-occurrences count) count)

;;; `(set-size set)`: the number of elements.
(define (set-size items) (%set-distinct 'set-size items))

;;; `(bag-size bag)`: the number of elements, with their repetitions.
(define (bag-size items) (fold + 0 (hash-table-values (%checked-bag-table 'bag-size items))))

;;; `(bag-unique-size bag)`: the number of distinct elements.
(define (bag-unique-size items) (%bag-distinct 'bag-unique-size items))

;;; `(bag-element-count bag obj)`: how often `obj` occurs.
(define (bag-element-count items element) (%bag-count-of 'bag-element-count items element))

;;; `(bag-sum bag1 bag2 ...)`: a new bag of all their occurrences.
(define (bag-sum items . others) (%bag-merge! 'bag-sum + (%bag-copy 'bag-sum items) others))

;;; `(bag-sum! bag1 bag2 ...)`: like `bag-sum`, but changes `bag1`.
(define (bag-sum! items . others) (%bag-merge! 'bag-sum! + items others))

(define (%bag-multiply! who factor items)
  (%check-count who factor)
  (%bag-merge! who (lambda (count same-count) (* count factor)) items (list items)))

;;; `(bag-product k bag)`: a new bag that has each element `k` times as often.
(define (bag-product factor items)
  (%bag-multiply! 'bag-product factor (%bag-copy 'bag-product items)))

;;; `(bag-product! k bag)`: like `bag-product`, but changes the bag.
(define (bag-product! factor items) (%bag-multiply! 'bag-product! factor items))

;;; `(bag-for-each-unique proc bag)`: calls `(proc element count)` on each distinct element.
(define (bag-for-each-unique proc items)
  (%table-walk 'bag-for-each-unique (%checked-bag-table 'bag-for-each-unique items) proc))

;;; `(bag-fold-unique kons knil bag)`: folds `(kons element count result)` over the distinct
;;; elements.
(define (bag-fold-unique combine seed items)
  (%table-fold 'bag-fold-unique (%checked-bag-table 'bag-fold-unique items) combine seed))

(define (%checked-change who count)
  (if (exact-integer? count) count (%expected who "an exact integer" count)))

;;; `(bag-increment! bag obj k)`: adds `k` occurrences of `obj`, and returns the bag.
(define (bag-increment! items element count)
  (%bag-add! 'bag-increment! items element (%checked-change 'bag-increment! count)))

;;; `(bag-decrement! bag obj k)`: removes up to `k` occurrences of `obj`, and returns the bag.
(define (bag-decrement! items element count)
  (%bag-add! 'bag-decrement! items element (- (%checked-change 'bag-decrement! count))))

;;; `(bag->set bag)`: a new set of the distinct elements.
(define (bag->set items)
  (let ((elements (hash-table-keys (%checked-bag-table 'bag->set items))))
    (list->set (%bag-comparator items) elements)))

;;; `(set->bag set)`: a new bag of the elements.
(define (set->bag items)
  (let ((table (%checked-set-table 'set->bag items)))
    (%make-bag (%set-comparator items) (hash-table-copy table))))

;;; `(set->bag! bag set)`: adds the elements of `set`, and returns the bag.
(define (set->bag! items others)
  (%bag-add-each! 'set->bag! items (hash-table-keys (%checked-set-table 'set->bag! others)) 1))

;;; `(bag->alist bag)`: a list of `(element . count)`.
(define (bag->alist items) (hash-table->alist (%checked-bag-table 'bag->alist items)))

;;; `(alist->bag comparator alist)`: a new bag, from a list of `(element . count)`.
(define (alist->bag comparator entries)
  (%fold 'alist->bag
         (lambda (entry items)
           (let ((element (%entry-key 'alist->bag entry)))
             (%bag-add! 'alist->bag items element (%checked-change 'alist->bag (cdr entry)))))
         (%empty-bag 'alist->bag comparator)
         entries))
