;; List procedures from older Schemes.

;;; `(fold-left proc seed list1 list2 ...)`: `(proc ... (proc (proc seed e1) e2) ... en)`.
(define fold-left
  (case-lambda
    ((combine seed items)
     (%fold 'fold-left (lambda (item result) (combine result item)) seed items))
    ((combine seed items . others)
     (fold (lambda (heads result) (apply combine result heads))
           seed
           (%map-across 'fold-left list (cons items others))))))

;;; `(reduce-left proc identity list)`: `fold-left` from the first element; `identity` if there is
;;; none.
(define (reduce-left combine identity items)
  (%check-list 'reduce-left items)
  (if (null? items) identity (fold-left combine (car items) (cdr items))))

;;; `(list-head list k)`: a new list of the first `k` elements.
(define (list-head items count) (%take 'list-head items count))

;;; `(sublist list start end)`: a new list of the elements from index `start` up to `end`.
(define (sublist items start end)
  (let ((head (%take 'sublist items end)))
    (%check-index 'sublist start 0 end)
    (list-tail head start)))

;;; `(except-last-pair list)`: a new list of all but the last element.
(define (except-last-pair items)
  (take items (%count-before-last 'except-last-pair items 1)))
