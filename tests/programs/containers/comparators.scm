; SRFIs 128 and 162.
(import (scheme base) (scheme write) (srfi 1) (srfi 128))
(include "../r7rs/examples.inc")

(define (order comparator a b) (comparator-if<=> comparator a b '< '= '>))

;; The comparator puts every two of the objects in this order, and hashes them apart.
(define (ranks? comparator . objects)
  (and (every (lambda (object) (comparator-check-type comparator object)) objects)
       (pair-fold (lambda (rest so-far)
                    (and so-far
                         (every (lambda (later)
                                  (and (eq? (order comparator (car rest) later) '<)
                                       (eq? (order comparator later (car rest)) '>)
                                       (not (=? comparator later (car rest)))
                                       (not (= (comparator-hash comparator later)
                                               (comparator-hash comparator (car rest))))))
                                (cdr rest))))
                  #t
                  objects)))

(define (merges? comparator a b)
  (and (=? comparator a b)
       (eq? (order comparator a b) '=)
       (= (comparator-hash comparator a) (comparator-hash comparator b))))

(define-record-type <point> (point x) point? (x point-x))
(define unordered (make-comparator symbol? eq? #f #f))
(define derived (make-comparator #t #t > #f))

(examples
 (ranks? (make-default-comparator) '() '(1) '(1 2) '(2) #f #t #\a #\b "a" "ab" "b" 'x 'y
         -inf.0 -1 1/2 1 1+i 2.5 (expt 10 30) #() #(9) #(1 2) #u8(9) #u8(1 2))
 => #t
 (merges? default-comparator '(1 #(.5 "a") -0.0) (list 1.0 (vector 1/2 (string #\a)) 0)) => #t
 (merges? default-comparator 1+2i 1.0+2.0i) => #t
 (ranks? boolean-comparator #f #t) => #t
 (ranks? real-comparator -1 .5 2) => #t
 (ranks? char-comparator #\B #\a) => #t
 (list (ranks? char-ci-comparator #\a #\B) (merges? char-ci-comparator #\a #\A)) => (#t #t)
 (ranks? string-comparator "B" "a") => #t
 (list (ranks? string-ci-comparator "a" "B") (merges? string-ci-comparator "a" "A")) => (#t #t)
 (ranks? pair-comparator '(1 . 9) '(2 . 1) '(2 . 3)) => #t
 (ranks? list-comparator '() '(1) '(1 9) '(2)) => #t
 (ranks? vector-comparator #(9) #(1 1) #(1 2)) => #t
 (merges? (make-pair-comparator real-comparator char-ci-comparator) '(1 . #\a) '(1. . #\A)) => #t
 (comparator-test-type (make-list-comparator real-comparator list? null? car cdr) '(1 a)) => #f
 (ranks? (make-vector-comparator char-comparator string? string-length string-ref) "z" "aa") => #t
 (comparator-ordered? (make-pair-comparator real-comparator unordered)) => #f

 (map (lambda (comparator) (=? comparator (list 1) (list 1)))
      (list (make-eq-comparator) (make-eqv-comparator) (make-equal-comparator)))
 => (#f #f #t)
 (map (lambda (comparator) (order comparator 'a 'b)) (list eq-comparator equal-comparator)) => (< <)
 (list (order eqv-comparator 1 1.0) (order eqv-comparator 1.0 1)) => (< >)
 (exact-integer? (default-hash (circular-list 1 2))) => #t

 (map comparator? (list unordered eq?)) => (#t #f)
 (map comparator-ordered? (list unordered derived)) => (#f #t)
 (map comparator-hashable? (list unordered real-comparator)) => (#f #t)
 (list (order derived 2 1) (=? derived 1 1.0) (comparator-test-type derived car)) => (< #t #t)
 (eq? (comparator-type-test-predicate unordered) symbol?) => #t
 (eq? (comparator-equality-predicate unordered) eq?) => #t
 (eq? (comparator-ordering-predicate derived) >) => #t
 (eq? (comparator-hash-function real-comparator) number-hash) => #t
 ((comparator-ordering-predicate unordered) 'a 'b) fails "a comparator with an ordering"
 ((comparator-hash-function unordered) 'a) fails "a comparator with a hash procedure"
 (map (lambda (related?) (orders (lambda (a b) (related? real-comparator a b)) 1 2))
      (list =? <? >? <=? >=?))
 => ((#f #t #f) (#t #f #f) (#f #f #t) (#t #t #f) (#f #t #t))
 (list (<? real-comparator 1 2 3) (<? real-comparator 1 3 2)) => (#t #f)
 (comparator-if<=> "b" "a" 1 2 3) => 3
 (list (comparator-min derived 1 3 2) (comparator-max derived 2 1 3)) => (3 1)
 (list (comparator-min-in-list derived '(1 3)) (comparator-max-in-list derived '(1 3))) => (3 1)

 (map (lambda (hasher object) (= (hasher object) (default-hash object)))
      (list boolean-hash char-hash symbol-hash number-hash string-hash)
      (list #t #\a 'a 1.5 "a"))
 => (#t #t #t #t #t)
 (= (char-ci-hash #\A 7) (char-ci-hash #\a 7)) => #t
 (< -1 (hash-salt) (hash-bound)) => #t

 (=? default-comparator (point 1) (point 1)) => #f
 (<? default-comparator (point 1) (point 2)) fails "it has no order for")

(comparator-register-default!
 (make-comparator point? #t (lambda (a b) (< (point-x a) (point-x b))) point-x))
(examples
 (ranks? default-comparator "a" (point 1) (point 2)) => #t
 (merges? default-comparator (list (point 1)) (list (point 1))) => #t)

(misuses (make-comparator 1 eq? #f #f) (make-comparator #t #t #f #f) (<? unordered 'a 'b) (=? 1 1 1)
         (comparator-check-type unordered 1) (comparator-hash unordered 'a) (symbol-hash 1)
         (comparator-min-in-list derived '()) (make-pair-comparator 1 derived) (number-hash 'a))
