; Record types that are made and inspected while the program runs.
(import (except (scheme base) error bytevector-copy! utf8->string let-syntax letrec-syntax)
        (scheme write) (rnrs records procedural) (rnrs records inspection))
(include "../r7rs/examples.inc")

(define (make-type name parent . fields)
  (make-record-type-descriptor name parent #f #f #f (list->vector fields)))
(define (constructor type parent protocol)
  (record-constructor (make-record-constructor-descriptor type parent protocol)))

(define base (make-type 'base #f '(mutable a) '(immutable b)))
(define middle (make-type 'middle base '(mutable c)))
(define leaf (make-type 'leaf middle '(immutable d) '(immutable e)))
(define (contents record)
  (map (lambda (type index) ((record-accessor type index) record))
       (list base base middle leaf leaf)
       '(0 1 0 0 1)))

(define doubling
  (make-record-constructor-descriptor base #f (lambda (new) (lambda (n) (new n (* 2 n))))))
(define naming
  (make-record-constructor-descriptor middle doubling (lambda (up) (lambda (n) ((up n) 'c)))))
(define plain ((constructor leaf #f #f) 1 2 3 4 5))

(define (fixed . fields) (make-record-type-descriptor 'fixed #f 'fixed-uid #t #t (apply vector fields)))
(define closed (fixed '(mutable x)))

(define-record-type <point> (make-point x y) point? (x point-x) (y point-y))
(define tinted (make-type 'tinted <point> '(immutable tint)))
(define red-point ((constructor tinted #f #f) 1 2 'red))

;; Only the record keeps its type, and the type its ancestors, through the collections.
(define orphan ((constructor (make-type 'child (make-type 'parent #f '(mutable kept))) #f #f) 1))

(examples
 (contents plain) => (1 2 3 4 5)
 (contents ((constructor leaf naming (lambda (up) (lambda (n) ((up n) 'd 'e)))) 4)) => (4 8 c d e)
 (contents (changed plain (lambda (record) ((record-mutator middle 0) record 'new)))) => (1 2 new 4 5)
 (map (lambda (type) ((record-predicate type) ((record-constructor naming) 1)))
      (list base middle leaf closed))
 => (#t #t #f #f)
 ((record-accessor middle 0) ((record-constructor doubling) 1)) fails "a record of type middle"
 ((constructor leaf #f #f) 1 2) fails "needs 5 values"
 ((constructor middle #f (lambda (up) (lambda () ((up 1) 2 3))))) fails "middle"

 (map record-type-descriptor? (list base plain)) => (#t #f)
 (map record? (list plain ((constructor closed #f #f) 1) '(1) (make-point 1 2))) => (#t #f #f #t)
 (eq? (record-rtd plain) leaf) => #t
 (list (record-type-name leaf) (record-type-parent base) (eq? (record-type-parent leaf) middle))
 => (leaf #f #t)
 (map record-type-uid (list base closed)) => (#f fixed-uid)
 (map record-type-generative? (list base closed)) => (#t #f)
 (map record-type-sealed? (list base closed)) => (#f #t)
 (map record-type-opaque? (list base closed)) => (#f #t)
 (record-type-opaque? (make-type 'heir (make-record-type-descriptor 'dark #f #f #f #t '#()))) => #t
 (record-type-field-names leaf) => #(d e)
 (list (record-field-mutable? base 0) (record-field-mutable? base 1)) => (#t #f)
 (eq? closed (fixed '(mutable x))) => #t
 (fixed '(immutable x)) fails "differs"
 (make-type 'heir closed) fails "sealed"
 (record-type-field-names (record-type-parent (record-rtd orphan))) => #(kept)

 (list (point? red-point) (point-y red-point) ((record-accessor tinted 0) red-point)) => (#t 2 red)
 (record? (make-parameter 1)) => #f)

(misuses (record-mutator base 1) (record-accessor base 2) (record-predicate 1) (record-constructor 1)
         (record-rtd ((constructor closed #f #f) 1)) (record-field-mutable? middle 1)
         (make-record-constructor-descriptor leaf doubling #f)
         (make-record-type-descriptor 'bad #f #f #f #f '#(x))
         (make-record-type-descriptor 'bad 1 #f #f #f '#()))

(display "done\n")
