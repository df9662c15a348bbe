;; For each @ in: set bag
;; SRFI 113: what sets and bags have in common. Each is a hash table from its elements to their
;; counts, which in a set are 1. The `!` variants change their first operand; the others copy it.

(define-record-type %@
  (%make-@ comparator table)
  %@?
  (comparator %@-comparator)
  (table %@-table))

(define (%checked-@ who object) (if (%@? object) object (%expected who "a @" object)))

(define (%checked-@-table who object) (%@-table (%checked-@ who object)))

(define (%empty-@ who comparator)
  (comparator-register-default! @-comparator)
  (%make-@ comparator (%table-of-comparator who comparator)))

(define (%@-copy who items)
  (let ((table (%checked-@-table who items)))
    (%make-@ (%@-comparator items) (hash-table-copy table))))

(define (%@-count-of who items element) (%lookup who (%checked-@-table who items) element 0))

;; Makes `element` occur `count` times, or as near to that as it can, and returns the @.
(define (%@-recount! who items element count)
  (if (> count 0)
      (%store! who (%@-table items) element (%@-occurrences count))
      (%discard! who (%@-table items) element))
  items)

(define (%@-add! who items element count)
  (%check-accepted who (%@-comparator (%checked-@ who items)) element)
  (%@-recount! who items element (+ (%@-count-of who items element) count)))

(define (%@-add-each! who items elements count)
  (%fold who (lambda (element items) (%@-add! who items element count))
         (%checked-@ who items)
         elements))

;;; `(@ comparator obj ...)`: a new @ of the objects.
(define (@ comparator . elements) (%@-add-each! '@ (%empty-@ '@ comparator) elements 1))

;;; `(list->@ comparator list)`: a new @ of the elements.
(define (list->@ comparator elements)
  (%@-add-each! 'list->@ (%empty-@ 'list->@ comparator) elements 1))

;;; `(list->@! @ list)`: adds the elements, and returns the @.
(define (list->@! items elements) (%@-add-each! 'list->@! items elements 1))

;;; `(@-unfold comparator stop? mapper successor seed)`: a new @ of `mapper` on each seed, up to the
;;; one that satisfies `stop?`. The comparator may also come last.
(define (@-unfold comparator stop? mapper successor seed)
  (if (and (procedure? comparator) (comparator? seed))
      (@-unfold seed comparator stop? mapper successor)
      (let ((items (%empty-@ '@-unfold comparator)))
        (%@-add-each! '@-unfold items (unfold stop? mapper successor seed) 1))))

;;; `(@-copy @)`: a new @ of the same elements.
(define (@-copy items) (%@-copy '@-copy items))

;;; `(@? obj)`: whether `obj` is a @.
(define (@? object) (%@? object))

;;; `(@-contains? @ obj)`: whether `obj` is an element.
(define (@-contains? items element) (> (%@-count-of '@-contains? items element) 0))

;;; `(@-empty? @)`: whether it has no elements.
(define (@-empty? items) (hash-table-empty? (%checked-@-table '@-empty? items)))

(define (%@-member who items element default)
  (let* ((table (%checked-@-table who items))
         (position (%at-stored-key who table element (%table-position))))
    (if position (%table-key table position) default)))

;;; `(@-member @ obj default)`: the element that is the same as `obj`, or `default`.
(define (@-member items element default) (%@-member '@-member items element default))

;;; `(@-element-comparator @)`: the comparator of its elements.
(define (@-element-comparator items) (%@-comparator (%checked-@ '@-element-comparator items)))

;;; `(@-adjoin @ obj ...)`: a new @ that has the objects too.
(define (@-adjoin items . elements) (%@-add-each! '@-adjoin (%@-copy '@-adjoin items) elements 1))

;;; `(@-adjoin! @ obj ...)`: adds the objects, and returns the @.
(define (@-adjoin! items . elements) (%@-add-each! '@-adjoin! items elements 1))

(define (%@-replace! who items element)
  (let ((count (%@-count-of who items element)))
    (%@-recount! who (%@-recount! who items element 0) element count)))

;;; `(@-replace @ obj)`: a new @ in which `obj` stands for the element that is the same as it, if
;;; there is one.
(define (@-replace items element) (%@-replace! '@-replace (%@-copy '@-replace items) element))

;;; `(@-replace! @ obj)`: like `@-replace`, but changes the @.
(define (@-replace! items element) (%@-replace! '@-replace! items element))

(define (%@-delete! who items elements)
  (%fold who
         (lambda (element items)
           (%@-recount! who items element (- (%@-count-of who items element) 1)))
         (%checked-@ who items)
         elements))

;;; `(@-delete @ obj ...)`: a new @ with one occurrence fewer of each object.
(define (@-delete items . elements) (%@-delete! '@-delete (%@-copy '@-delete items) elements))

;;; `(@-delete! @ obj ...)`: like `@-delete`, but changes the @.
(define (@-delete! items . elements) (%@-delete! '@-delete! items elements))

;;; `(@-delete-all @ list)`: like `@-delete`, with the objects in a list.
(define (@-delete-all items elements)
  (%@-delete! '@-delete-all (%@-copy '@-delete-all items) elements))

;;; `(@-delete-all! @ list)`: like `@-delete-all`, but changes the @.
(define (@-delete-all! items elements) (%@-delete! '@-delete-all! items elements))

;;; `(@-search! @ obj failure success)`: calls `(failure insert ignore)` or `(success element update
;;; remove)`, which must end with `(insert result)`, `(ignore result)`, `(update element result)` or
;;; `(remove result)`. Returns the @ so changed, and `result`.
(define (@-search! items element failure success)
  (define (add! element count) (%@-add! '@-search! items element count))
  (let ((found (%@-member '@-search! items element %absent)))
    (if (eq? found %absent)
        (failure (lambda (result) (values (add! element 1) result))
                 (lambda (result) (values items result)))
        (success found
                 (lambda (replacement result)
                   (add! found -1)
                   (values (add! replacement 1) result))
                 (lambda (result) (values (add! found -1) result))))))

;; Folds `(combine element result)` over every occurrence.
(define (%@-fold who combine seed items)
  (%table-fold who (%checked-@-table who items)
               (lambda (element count result)
                 (do ((left count (- left 1)) (result result (combine element result)))
                     ((= left 0) result)))
               seed))

(define (%@-find who wanted? items)
  (%table-any (%checked-@-table who items)
              (lambda (element count) (and (wanted? element) (list element)))))

;;; `(@-find pred @ failure)`: an element that satisfies `pred`, or else the result of `failure`.
(define (@-find wanted? items failure)
  (cond ((%@-find '@-find wanted? items) => car) (else (%call-failure '@-find failure))))

;;; `(@-count pred @)`: how many elements satisfy `pred`.
(define (@-count counts? items)
  (%table-fold '@-count (%checked-@-table '@-count items)
               (lambda (element count total) (if (counts? element) (+ total count) total))
               0))

;;; `(@-any? pred @)`: whether some element satisfies `pred`.
(define (@-any? test items) (and (%@-find '@-any? test items) #t))

;;; `(@-every? pred @)`: whether every element satisfies `pred`.
(define (@-every? test items)
  (not (%@-find '@-every? (lambda (element) (not (test element))) items)))

;;; `(@-map comparator proc @)`: a new @ of the results of `proc` on the elements. The first two
;;; operands may be exchanged.
(define (@-map comparator proc items)
  (if (and (procedure? comparator) (comparator? proc))
      (@-map proc comparator items)
      (%table-fold '@-map (%checked-@-table '@-map items)
                   (lambda (element count result) (%@-add! '@-map result (proc element) count))
                   (%empty-@ '@-map comparator))))

;;; `(@-for-each proc @)`: calls `proc` on the elements.
(define (@-for-each proc items)
  (%@-fold '@-for-each (lambda (element nothing) (proc element) nothing) (if #f #f) items))

;;; `(@-fold kons knil @)`: folds `(kons element result)` over the elements.
(define (@-fold combine seed items) (%@-fold '@-fold combine seed items))

;;; `(@->list @)`: a list of the elements, in the order they were first added.
(define (@->list items) (reverse (%@-fold '@->list cons '() items)))

(define (%@-remove! who drop? items)
  (%table-prune! who (lambda (element count) (drop? element)) (%checked-@-table who items))
  items)

(define (%@-filter! who keep? items)
  (%@-remove! who (lambda (element) (not (keep? element))) items))

;;; `(@-filter pred @)`: a new @ of the elements that satisfy `pred`.
(define (@-filter keep? items) (%@-filter! '@-filter keep? (%@-copy '@-filter items)))

;;; `(@-filter! pred @)`: like `@-filter`, but changes the @.
(define (@-filter! keep? items) (%@-filter! '@-filter! keep? items))

;;; `(@-remove pred @)`: a new @ of the elements that do not satisfy `pred`.
(define (@-remove drop? items) (%@-remove! '@-remove drop? (%@-copy '@-remove items)))

;;; `(@-remove! pred @)`: like `@-remove`, but changes the @.
(define (@-remove! drop? items) (%@-remove! '@-remove! drop? items))

(define (%@-partition! who keep? items)
  (let ((others (%@-remove! who keep? (%@-copy who items))))
    (values (@-difference! items others) others)))

;;; `(@-partition pred @)`: two values, a new @ of the elements that satisfy `pred` and one of the
;;; others.
(define (@-partition keep? items) (%@-partition! '@-partition keep? (%@-copy '@-partition items)))

;;; `(@-partition! pred @)`: like `@-partition`, but changes the @ into the first value.
(define (@-partition! keep? items) (%@-partition! '@-partition! keep? items))
