;; What mappings and hashmaps have in common, under the names of mappings.

(define (table . operands) (apply mapping default-comparator operands))
(define sample (table 1 'a 2 'b 3 'c))
(define other (table 3 'x 4 'y))
(define (entries table) (sort (mapping->alist table) < car))
(define (odd-key? key value) (odd? key))

;; Whatever `proc` returns, with each mapping as its entries.
(define (outcome proc . operands)
  (let-values ((results (apply proc operands)))
    (map (lambda (result) (if (mapping? result) (entries result) result)) results)))

;; Both the pure and the `!` variant must give the results.
(define-syntax variants
  (syntax-rules (gives)
    ((_) #t)
    ((_ (pure linear operand ...) gives results . rest)
     (begin (examples (outcome pure operand ...) => results (outcome linear operand ...) => results)
            (variants . rest)))))

(variants
 (mapping-adjoin mapping-adjoin! other 3 'p 5 'q 5 'r) gives (((3 . x) (4 . y) (5 . q)))
 (mapping-set mapping-set! other 3 'p 5 'q 5 'r) gives (((3 . p) (4 . y) (5 . r)))
 (mapping-replace mapping-replace! other 3. 'p) gives (((3. . p) (4 . y)))
 (mapping-replace mapping-replace! other 5 'p) gives (((3 . x) (4 . y)))
 (mapping-delete mapping-delete! sample 1 9 3) gives (((2 . b)))
 (mapping-delete-all mapping-delete-all! sample '(1 2)) gives (((3 . c)))
 (mapping-intern mapping-intern! other 3 list) gives (((3 . x) (4 . y)) x)
 (mapping-intern mapping-intern! other 5 list) gives (((3 . x) (4 . y) (5)) ())
 (mapping-update mapping-update! other 3 list) gives (((3 x) (4 . y)))
 (mapping-update mapping-update! other 3 list list vector) gives (((3 #(x)) (4 . y)))
 (mapping-update/default mapping-update!/default other 5 - 1) gives (((3 . x) (4 . y) (5 . -1)))
 (mapping-pop mapping-pop! (table 1 'a)) gives (() 1 a)
 (mapping-pop mapping-pop! (table) (lambda () 'empty)) gives (empty)
 (mapping-search mapping-search! (table) 1 (lambda (insert ignore) (insert 'a 0)) #f)
 gives (((1 . a)) 0)
 (mapping-search mapping-search! (table) 1 (lambda (insert ignore) (ignore 0)) #f) gives (() 0)
 (mapping-search mapping-search! other 3 #f (lambda (key value update remove) (update 9 key value)))
 gives (((4 . y) (9 . 3)) x)
 (mapping-search mapping-search! other 3 #f (lambda (key value update remove) (remove 0)))
 gives (((4 . y)) 0)
 (mapping-filter mapping-filter! odd-key? sample) gives (((1 . a) (3 . c)))
 (mapping-remove mapping-remove! odd-key? sample) gives (((2 . b)))
 (mapping-partition mapping-partition! odd-key? other) gives (((3 . x)) ((4 . y)))
 (mapping-union mapping-union! sample other) gives (((1 . a) (2 . b) (3 . c) (4 . y)))
 (mapping-union mapping-union! other sample) gives (((1 . a) (2 . b) (3 . x) (4 . y)))
 (mapping-intersection mapping-intersection! sample other) gives (((3 . c)))
 (mapping-intersection mapping-intersection! other sample) gives (((3 . x)))
 (mapping-difference mapping-difference! sample other (table 1 1)) gives (((2 . b)))
 (mapping-difference mapping-difference! other sample) gives (((4 . y)))
 (mapping-xor mapping-xor! sample other) gives (((1 . a) (2 . b) (4 . y))))

(examples
 (entries (mapping-copy sample)) => ((1 . a) (2 . b) (3 . c))
 (entries (mapping-unfold zero? (lambda (n) (values (modulo n 2) n)) (lambda (n) (- n 1)) 3
                          real-comparator))
 => ((0 . 2) (1 . 3))
 (entries (alist->mapping real-comparator '((1 . a) (1 . b)))) => ((1 . a))
 (entries (alist->mapping! other '((3 . a) (5 . b)))) => ((3 . x) (4 . y) (5 . b))
 (list (mapping? '()) (mapping-contains? sample 1.) (mapping-contains? sample 4)) => (#f #t #f)
 (list (mapping-empty? sample) (mapping-empty? (table)) (mapping-size sample)) => (#f #t 3)
 (list (mapping-disjoint? sample other) (mapping-disjoint? sample (table 4 4))) => (#f #t)
 (list (mapping-ref sample 1) (mapping-ref sample 9 list) (mapping-ref sample 1 #f list))
 => (a () (a))
 (list (mapping-ref/default sample 1 0) (mapping-ref/default sample 9 0)) => (a 0)
 (eq? (mapping-key-comparator sample) default-comparator) => #t
 (mapping-find odd-key? other list) gives (3 x)
 (mapping-find eq? other list) => ()
 (list (mapping-count odd-key? sample) (mapping-any? odd-key? other)
       (mapping-every? odd-key? other))
 => (2 #t #f)
 (equal? (map cons (mapping-keys sample) (mapping-values sample)) (mapping-map->list cons sample))
 => #t
 (mapping-entries (table 1 'a)) gives ((1) (a))
 (entries (mapping-map (lambda (key value) (values (- key) key)) real-comparator other))
 => ((-4 . 4) (-3 . 3))
 (sort (notes-of (lambda (note) (mapping-for-each (lambda (key value) (note key)) other))) <)
 => (3 4)
 (mapping-fold (lambda (key value sum) (+ key sum)) 0 sample) => 6
 (map (lambda (related?) (orders (lambda (a b) (related? eq-comparator a b)) (table 3 'x) other))
      (list mapping=? mapping<? mapping>? mapping<=? mapping>=?))
 => ((#f #t #f) (#t #f #f) (#f #f #t) (#t #t #f) (#f #t #t))
 (mapping<=? eq-comparator (table 3 'x) sample) => #f
 (mapping=? eq-comparator (table) (mapping real-comparator)) => #f
 (=? mapping-comparator (table 1 1) (table 1. 1.)) => #t
 (=? (make-mapping-comparator eqv-comparator) (table 1 1) (table 1. 1.)) => #f
 (mapping-ref (table sample 'first other 'second) (table 4 'y 3 'x)) => second
 (mapping-ref sample 9) fails "has no key"
 (mapping-pop (table)) fails "is empty"
 (mapping-set (mapping real-comparator) 'a 1) fails "an object of the comparator's type")

;; Random changes, beside the same changes to a vector. Every earlier version must stay as it was.
(define (agrees-with-model? comparator)
  (define (matches? table model)
    (and (= (mapping-size table) (count values (vector->list model)))
         (every (lambda (key) (eqv? (mapping-ref/default table key #f) (vector-ref model key)))
                (iota (vector-length model)))))
  (let next ((turn 0) (seed 1) (table (mapping comparator)) (model (make-vector 40 #f)))
    (or (= turn 200)
        (let* ((key (modulo (quotient seed 256) 40))
               (value (and (< (modulo seed 5) (if (< turn 120) 4 1)) turn))
               (new-model (vector-copy model)))
          (vector-set! new-model key value)
          (and (next (+ turn 1)
                     (modulo (* seed 48271) 2147483647)
                     (if value (mapping-set table key value) (mapping-delete table key))
                     new-model)
               (or (> (modulo turn 25) 0) (matches? table model)))))))
