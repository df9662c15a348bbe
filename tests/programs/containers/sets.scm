; SRFI 113: sets, and what bags do with repeated elements.
(import (scheme base) (scheme write) (scheme comparator) (scheme set))
(include "../r7rs/examples.inc" "set-examples.inc")

(define (letters text) (list->bag char-comparator (string->list text)))
(define (spelled items) (list->string (bag->list items)))
(define (combined operate) (spelled (operate (letters "aaabc") (letters "abbd"))))

(examples
 (set->list (set-adjoin (numbers 1 2 1) 2. 3)) => (1 2 3)
 (set->list (set-map real-comparator abs (numbers 1 -1))) => (1)
 (set->list (set-delete (set-union (numbers 1 2) (numbers 1)) 1)) => (2)

 (let ((items (letters "aba")))
   (list (bag-size items) (bag-unique-size items) (bag-element-count items #\a)
         (bag-count char? items)))
 => (3 2 2 3)
 (spelled (bag-delete (bag-adjoin (letters "aab") #\b) #\a)) => "abb"
 (map combined (list bag-union bag-intersection bag-difference bag-xor bag-sum bag-sum!))
 => ("aaabbcd" "ab" "aac" "aabcd" "aaaabbbcd" "aaaabbbcd")
 (map spelled (list (bag-product 2 (letters "aab")) (bag-product! 0 (letters "a"))))
 => ("aaaabb" "")
 (list (bag<? (letters "ab") (letters "aab")) (bag<=? (letters "aa") (letters "abb"))) => (#t #f)
 (notes-of (lambda (note) (bag-for-each-unique (lambda (item count) (note count)) (letters "aab"))))
 => (2 1)
 (bag-fold-unique (lambda (item count rest) (cons count rest)) '() (letters "aab")) => (1 2)
 (spelled (bag-decrement! (bag-increment! (letters "ab") #\b 2) #\a 5)) => "bbb"
 (set->list (bag->set (letters "aab"))) => (#\a #\b)
 (bag->alist (set->bag! (set->bag (numbers 1 2)) (numbers 2))) => ((1 . 1) (2 . 2))
 (spelled (alist->bag char-comparator '((#\a . 2) (#\b . 0)))) => "aa")

(misuses (set 1) (set-adjoin (set real-comparator) 'a) (set-contains? (letters "a") #\a)
         (set-union (numbers) 1) (set=? (numbers) (set eq-comparator)) (bag-size (numbers))
         (bag-product -1 (letters "a")) (bag-increment! (letters "a") #\a .5) (set->list '()))
