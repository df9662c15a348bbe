; SRFI 127.
(import (scheme base) (scheme write) (scheme generator) (scheme lseq))
(include "../r7rs/examples.inc")

(define (lazy . items) (generator->lseq (list->generator items)))
(define (naturals) (generator->lseq (make-range-generator 0)))
(define (start items count) (lseq-realize (lseq-take items count)))

(examples
 (map lseq? (list '() '(1) (naturals) '(1 . 2) car)) => (#t #t #t #f #f)
 (list (lseq=? = (lazy 1 2) '(1. 2.)) (lseq=? = (lazy 0) (naturals))) => (#t #f)
 (list (lseq-car (naturals)) (lseq-first (lseq-rest (lseq-cdr (naturals))))) => (0 2)
 (let ((items (naturals))) (eq? (lseq-cdr items) (lseq-cdr items))) => #t
 (list (lseq-ref (naturals) 5) (lseq-car (lseq-drop (naturals) 3))) => (5 3)
 (let ((source (make-range-generator 0))) (start (generator->lseq source) 3) (source)) => 3
 (generator->list (lseq->generator (lazy 1 2))) => (1 2)
 (lseq-length (lazy 1 2)) => 2
 (start (lseq-append (lazy 'a) '() (naturals)) 3) => (a 0 1)
 (lseq-realize (lseq-zip (naturals) '(a b))) => ((0 a) (1 b))
 (list (start (lseq-map - (naturals)) 2) (lseq-realize (lseq-map + (naturals) '(5))))
 => ((0 -1) (5))
 (notes-of (lambda (note) (lseq-for-each (lambda row (note row)) '(a) (naturals)))) => ((a 0))
 (list (start (lseq-filter odd? (naturals)) 2) (start (lseq-remove odd? (naturals)) 2))
 => ((1 3) (0 2))
 (list (lseq-find odd? (naturals)) (lseq-find odd? (lazy 2))) => (1 #f)
 (lseq-realize (lseq-find-tail odd? (lazy 2 3 4))) => (3 4)
 (lseq-realize (lseq-take-while even? (naturals))) => (0)
 (list (start (lseq-drop-while even? (naturals)) 1) (lseq-drop-while even? (lazy 2))) => ((1) ())
 (list (lseq-any > (naturals) '(1 0)) (lseq-every + (naturals) '(5 5))) => (#t 6)
 (list (lseq-index = (naturals) '(9 1)) (lseq-index odd? (lazy 2))) => (1 #f)
 (map lseq-car (list (lseq-member "a" (lazy 1 "a")) (lseq-member 2 (naturals) <)
                     (lseq-memq 'b (lazy 'a 'b)) (lseq-memv 1.5 (lazy 1 1.5))))
 => ("a" 3 b 1.5)
 (start (lazy 1) 2) fails "lseq-take: the sequence ends at index")

(misuses (lseq-car '()) (lseq-rest 1) (lseq-ref (lazy 1) 1) (lseq-drop (lazy 1) 2) (lseq-map - 1)
         (generator->lseq '()) (lseq-length '(1 . 2)))
