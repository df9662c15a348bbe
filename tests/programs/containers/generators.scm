; SRFI 158.
(import (scheme base) (scheme write) (srfi 1) (scheme generator))
(include "../r7rs/examples.inc")

(define all generator->list)
(define (naturals) (make-range-generator 0))
(define (accumulate accumulator . items)
  (for-each accumulator items)
  (accumulator (eof-object)))

;; How many elements `(wrap source)` has drawn by the time that it has given `count`.
(define (drawn wrap count)
  (let ((source (naturals)))
    (all (wrap source) count)
    (source)))

(examples
 (all (generator 1 2)) => (1 2)
 (all (circular-generator 1 2) 5) => (1 2 1 2 1)
 (map all (list (make-iota-generator 2) (make-iota-generator 2 5) (make-iota-generator 2 5 .5)))
 => ((0 1) (5 6) (5. 5.5))
 (map all (list (make-range-generator 1 3.) (make-range-generator 1 2 .5))) => ((1 2) (1. 1.5))
 (all (make-coroutine-generator (lambda (yield) (yield 1) (yield 2) 3))) => (1 2)
 (let ((source (make-for-each-generator string-for-each "a")))
   (list (source) (eof-object? (source)) (eof-object? (source))))
 => (#\a #t #t)
 (all (make-unfold-generator zero? - (lambda (n) (- n 1)) 2)) => (-2 -1)
 (all (list->generator '(a b))) => (a b)
 (all (vector->generator #(a b c d) 1 3)) => (b c)
 (map all (list (reverse-vector->generator #(a b)) (reverse-vector->generator #(a b c d) 3 1)))
 => ((b a) (c b))
 (all (string->generator "abc" 2)) => (#\c)
 (all (bytevector->generator #u8(1 2))) => (1 2)

 (all (gcons* 'a 'b (generator 1))) => (a b 1)
 (all (gappend (generator 1) (generator) (generator 2))) => (1 2)
 (all (gflatten (generator '(1 2) '() '(3)))) => (1 2 3)
 (list (all (ggroup (generator 1 2 3) 2)) (all (ggroup (generator 1 2 3) 2 0)))
 => (((1 2) (3)) ((1 2) (3 0)))
 (all (gmerge < (generator 1 4) (generator 1. 2) (generator 0 5))) => (0 1 1. 2 4 5)
 (list (all (gmap - (generator 1))) (all (gmap list (naturals) (generator 'a)))) => ((-1) ((0 a)))
 (all (gcombine (lambda (n sum) (values sum (+ n sum))) 0 (generator 1 2 3))) => (0 1 3)
 (list (all (gfilter odd? (naturals)) 2) (all (gremove odd? (naturals)) 2)) => ((1 3) (0 2))
 (all (gstate-filter (lambda (n best) (values (> n best) (max n best))) 0 (generator 2 1 3)))
 => (2 3)
 (list (all (gtake (naturals) 2)) (all (gtake (generator 1) 3 'z))) => ((0 1) (1 z z))
 (all (gdrop (generator 1 2 3) 2)) => (3)
 (let ((source (gtake-while odd? (generator 1 2 3)))) (list (all source) (all source))) => ((1) ())
 (all (gdrop-while odd? (generator 1 2 3))) => (2 3)
 (list (all (gdelete "a" (generator "a" "b"))) (all (gdelete 2 (generator 1 2 3) <)))
 => (("b") (1 2))
 (all (gdelete-neighbor-dups (generator 1 1 2 1))) => (1 2 1)
 (all (gindex (string->generator "abcd") (generator 1 3 9))) => (#\b #\d)
 (all (gselect (naturals) (generator #t #f #t))) => (0 2)
 (map drawn
      (list (lambda (source) (gtake source 3)) (lambda (source) (gdrop source 3))
            (lambda (source) (gmerge < source (generator 9))))
      '(9 0 2))
 => (3 0 2)

 (generator->reverse-list (naturals) 3) => (2 1 0)
 (generator->vector (generator 1 2)) => #(1 2)
 (let ((items (vector 'a 'b 'c))) (list (generator->vector! items 1 (naturals)) items))
 => (2 #(a 0 1))
 (generator->string (string->generator "abc") 2) => "ab"
 (generator-fold cons 'z (generator 1 2)) => (2 1 . z)
 (generator-fold cons* '() (generator 'a 'b) (naturals)) => (b 1 a 0)
 (notes-of (lambda (note) (generator-for-each note (generator 1 2)))) => (1 2)
 (generator-map->list + (naturals) (generator 5 5)) => (5 6)
 (length (generator-map->list (lambda (n) (eof-object)) (generator 1 2))) => 2
 (list (generator-find odd? (naturals)) (generator-find odd? (generator 2))) => (1 #f)
 (generator-count odd? (generator 1 2 3)) => 2
 (generator-any (lambda (n) (and (> n 2) (- n))) (naturals)) => -3
 (map (lambda (source) (generator-every values source))
      (list (generator) (generator 1 2) (circular-generator 1 #f)))
 => (#t 2 #f)
 (generator-unfold (generator 1 2) unfold) => (1 2)

 (accumulate (make-accumulator + 1 list) 2 3) => (6)
 (map (lambda (make) (accumulate (make) 2 3))
      (list count-accumulator list-accumulator reverse-list-accumulator vector-accumulator
            reverse-vector-accumulator bytevector-accumulator sum-accumulator product-accumulator))
 => (2 (2 3) (3 2) #(2 3) #(3 2) #u8(2 3) 5 6)
 (accumulate (string-accumulator) #\a #\b) => "ab"
 (accumulate (vector-accumulator! (vector 0 0 0) 1) 7) => #(0 7 0)
 (accumulate (bytevector-accumulator! (bytevector 0 0) 1) 7) => #u8(0 7)
 (accumulate (vector-accumulator! (vector 0) 0) 1 2) fails "there is no room for"
 (all (gindex (naturals) (generator 1 1))) fails "gindex: expected indices that rise")

(misuses (generator->list '(1)) (generator->list (naturals) -1) (gmap - 1) (gfilter 1 (naturals))
         (gtake (naturals) 'a) (gappend 1) (gcons* 1 2) (list->generator 1)
         (vector->generator #() 1)
         (generator->string (generator 1)) (make-iota-generator 'a) (make-range-generator 0 'a)
         (generator-fold + 0 1) (make-coroutine-generator 1))
