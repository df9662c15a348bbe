;; What sets and bags have in common, under the names of sets.

(define (numbers . elements) (list->set default-comparator elements))

;; `(call variant set)` gives the elements for both variants, and only the second changes the set.
(define (both pure linear call)
  (let* ((items (numbers 1 2 3))
         (result (set->list (call pure items)))
         (kept (set->list items)))
    (call linear items)
    (and (equal? kept '(1 2 3)) (equal? (set->list items) result) result)))
(define (both-on pure linear . operands)
  (both pure linear (lambda (variant items) (apply variant items operands))))
(define (both-by pure linear test)
  (both pure linear
        (lambda (variant items) (let-values ((parts (variant test items))) (car parts)))))

(define (search element failure success)
  (let-values (((items result) (set-search! (numbers 1 2) element failure success)))
    (list (set->list items) result)))

(examples
 (set->list (set-copy (set real-comparator 2 1))) => (2 1)
 (set->list (set-unfold real-comparator zero? - (lambda (n) (- n 1)) 2)) => (-2 -1)
 (set->list (set-unfold zero? - (lambda (n) (- n 1)) 1 real-comparator)) => (-1)
 (set->list (list->set! (numbers 1) '(2))) => (1 2)
 (list (set? (numbers)) (set? '()) (set-empty? (numbers)) (set-empty? (numbers 1))) => (#t #f #t #f)
 (list (set-contains? (numbers 1) 1.) (set-contains? (numbers 1) 2)) => (#t #f)
 (map (lambda (n) (set-disjoint? (numbers 1 2) (numbers n))) '(2 3)) => (#f #t)
 (list (set-member (numbers 1) 1. 'none) (set-member (numbers 1) 2 'none)) => (1 none)
 (eq? (set-element-comparator (numbers)) default-comparator) => #t
 (both-on set-adjoin set-adjoin! 4 5) => (1 2 3 4 5)
 (both-on set-replace set-replace! 3.) => (1 2 3.)
 (both-on set-replace set-replace! 4) => (1 2 3)
 (both-on set-delete set-delete! 1 9) => (2 3)
 (both-on set-delete-all set-delete-all! '(1 3)) => (2)
 (both-on set-union set-union! (numbers 3. 4) (numbers 5)) => (1 2 3 4 5)
 (both-on set-intersection set-intersection! (numbers 2. 3 4) (numbers 1 2)) => (2)
 (both-on set-difference set-difference! (numbers 1) (numbers 3 4)) => (2)
 (both-on set-xor set-xor! (numbers 3 4)) => (1 2 4)
 (both-by set-filter set-filter! odd?) => (1 3)
 (both-by set-remove set-remove! odd?) => (2)
 (both-by set-partition set-partition! odd?) => (1 3)
 (let-values (((odd even) (set-partition odd? (numbers 1 2)))) (set->list even)) => (2)
 (search 3 (lambda (insert ignore) (insert 'new)) #f) => ((1 2 3) new)
 (search 3 (lambda (insert ignore) (ignore 'same)) #f) => ((1 2) same)
 (search 1. #f (lambda (element update remove) (update 7 element))) => ((2 7) 1)
 (search 1 #f (lambda (element update remove) (remove 'gone))) => ((2) gone)
 (list (set-size (numbers 1 2)) (set-count odd? (numbers 1 2 3))) => (2 2)
 (list (set-find not (numbers 1 #f) list) (set-find not (numbers 1) list)) => (#f ())
 (list (set-any? odd? (numbers 1 2)) (set-every? odd? (numbers 1 2))) => (#t #f)
 (set->list (set-map - real-comparator (numbers 1 2))) => (-1 -2)
 (notes-of (lambda (note) (set-for-each note (numbers 1 2)))) => (1 2)
 (set-fold + 10 (numbers 1 2)) => 13
 (map (lambda (related?) (orders related? (numbers 2) (numbers 1 2)))
      (list set=? set<? set>? set<=? set>=?))
 => ((#f #t #f) (#t #f #f) (#f #f #t) (#t #t #f) (#f #t #t))
 (set<? (numbers 3) (numbers 1 2)) => #f
 (set-contains? (set set-comparator (numbers 1 2)) (numbers 2 1.)) => #t
 (set-contains? (numbers (numbers 1 2)) (numbers 2 1)) => #t)
