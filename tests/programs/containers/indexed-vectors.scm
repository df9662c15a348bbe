; SRFI 43: the procedures that differ from those of SRFI 133.
(import (except (scheme base) vector-copy vector-map vector-for-each) (scheme write) (srfi 43))
(include "../r7rs/examples.inc")

(examples
 (list (vector-copy #(a b)) (vector-copy #(a b) 1) (vector-copy #(a b) 0 1)) => (#(a b) #(b) #(a))
 (vector-copy #(a b) 1 4 'z) => #(b z z)
 (vector-fold list 'z #(a b)) => (1 (0 z a) b)
 (vector-fold-right list 'z #(a b) #(c d e)) => (0 (1 z b d) a c)
 (vector-map list #(a b) #(c d e)) => #((0 a c) (1 b d))
 (changed (vector 5 5) (lambda (items) (vector-map! + items))) => #(5 6)
 (notes-of (lambda (note) (vector-for-each (lambda row (note row)) #(a b)))) => ((0 a) (1 b))
 (vector-count = #(0 5 2)) => 2)

(misuses (vector-map list '(1)) (vector-fold list 0 #() 1) (vector-copy #(a) 2 3))
