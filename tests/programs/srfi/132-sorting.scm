; SRFI 132: sorting, merging and selecting.
(import (scheme base) (scheme write) (srfi 1) (srfi 132))
(include "../r7rs/examples.inc")

(define (by-car a b) (< (car a) (car b)))

;; 37 is prime to every size used here, so this is a permutation of 0 to size - 1.
(define (shuffled size) (list-tabulate size (lambda (n) (modulo (* n 37) size))))

(examples
 (every (lambda (size) (equal? (list-sort < (shuffled size)) (iota size))) (iota 30)) => #t
 (let ((tagged (map (lambda (n) (cons (modulo n 3) n)) (iota 40))))
   (equal? (list-stable-sort by-car tagged)
           (append-map (lambda (key) (filter (lambda (item) (= (car item) key)) tagged)) '(0 1 2))))
 => #t
 (list (list-sort! < (list 2 1)) (list-stable-sort! > (list 1 2))) => ((1 2) (2 1))
 (list (vector-sort < #(3 1 2)) (vector-stable-sort < #(9 3 1 0) 1 3)) => (#(1 2 3) #(1 3))
 (changed (vector 3 1 2) (lambda (v) (vector-sort! < v))) => #(1 2 3)
 (changed (vector 9 3 1 0) (lambda (v) (vector-stable-sort! < v 1 3))) => #(9 1 3 0)
 (changed (vector 3 1 'x) (lambda (v) (guard (c (#t #f)) (vector-sort! < v)))) => #(3 1 x)
 (map (lambda (items) (list-sorted? < items)) '(() (1 1 2) (2 1))) => (#t #t #f)
 (list (vector-sorted? < #(2 1 3)) (vector-sorted? < #(2 1 3) 1)) => (#f #t)

 (list-merge by-car '((1 a) (3 a)) '((1 b) (2 b))) => ((1 a) (1 b) (2 b) (3 a))
 (list-merge! < (list) (list 1)) => (1)
 (list (vector-merge < #(1 4) #(2 3)) (vector-merge < #(9 1 4) #(2 3) 1 3 1))
 => (#(1 2 3 4) #(1 3 4))
 (changed (make-vector 4 0) (lambda (v) (vector-merge! < v #(2) #(1 3) 1))) => #(0 1 2 3)
 (list (list-delete-neighbor-dups = '(1 1.0 2 1)) (list-delete-neighbor-dups! = (list)))
 => ((1 2 1) ())
 (vector-delete-neighbor-dups = #(1 1 2 2) 1) => #(1 2)
 (let* ((v (vector 0 1 1 2 2)) (end (vector-delete-neighbor-dups! = v 1))) (vector-copy v 0 end))
 => #(0 1 2)

 (map (lambda (rank) (vector-select! < (list->vector (shuffled 20)) rank)) '(0 7 19)) => (0 7 19)
 (vector-select! < (vector 0 5 5 4 5) 1 1) => 5
 (vector-sort < (changed (list->vector (shuffled 20)) (lambda (v) (vector-separate! < v 3))) 0 3)
 => #(0 1 2)
 (map (lambda (v) (vector-find-median < v 'none)) '(#() #(3 1 2) #(4 1 2 3))) => (none 2 5/2)
 (let* ((v (vector 4 1 2 3)) (median (vector-find-median! < v 0 list))) (list median v))
 => ((2 3) #(1 2 3 4)))

(misuses
 (list-sort '(1) <) (list-sort 1 '(1)) (vector-sort < '(1)) (vector-sort! < (vector) 1)
 (list-sorted? < 1) (list-merge < 1 '()) (vector-merge < #() 1) (vector-merge! < (vector) #(1) #())
 (list-delete-neighbor-dups = 1) (vector-select! < (vector 1) 1) (vector-select! <= (vector 1 1) 0)
 (vector-separate! < (vector) 1) (vector-find-median < 1 0))

(display "done\n")
