; SRFI 125, with each kind of comparator.
(import (scheme base) (scheme write) (scheme char) (scheme comparator) (scheme hash-table))
(include "../r7rs/examples.inc")

(define-record-type <point> (point x) point? (x point-x))
(define by-last-digit
  (make-comparator integer? (lambda (a b) (= (modulo a 10) (modulo b 10))) #f (lambda (n) 0)))
(define (sample) (hash-table default-comparator 'a 1 'b 2 'c 3))
(define (other) (hash-table default-comparator 'c 30 'd 40))
(define (entries-after change!) (hash-table->alist (changed (sample) change!)))

;; `key` and `alias` are the same to the table, and `other` is not.
(define (exercise comparator key alias other)
  (let ((table (make-hash-table comparator 100 'weak-keys)))
    (hash-table-set! table key 1 alias 2 other 3)
    (let* ((found (hash-table-ref table key)) (deleted (hash-table-delete! table alias key)))
      (list found deleted (hash-table-contains? table key) (hash-table-size table)))))

(examples
 (exercise default-comparator 1 1.0 3/2) => (2 1 #f 1)
 (exercise default-comparator (expt 2 70) (inexact (expt 2 70)) 0) => (2 1 #f 1)
 (exercise default-comparator '(1 #("a" .5)) (list 1.0 (vector "a" 1/2)) '(1)) => (2 1 #f 1)
 (exercise default-comparator 'a 'a "a") => (2 1 #f 1)
 (let ((key (point 1))) (exercise default-comparator key key (point 1))) => (2 1 #f 1)
 (exercise equal-comparator (list 1) (list 1) (list 1.0)) => (2 1 #f 1)
 (exercise string-ci-comparator "k" "K" "l") => (2 1 #f 1)
 (exercise (make-comparator number? = < #f) 2 2.0 3) => (2 1 #f 1)
 (exercise by-last-digit 1 11 2) => (2 1 #f 1)

 (hash-table->alist (hash-table-unfold zero? (lambda (n) (values n (- n))) (lambda (n) (- n 1)) 2
                                       eqv-comparator))
 => ((2 . -2) (1 . -1))
 (hash-table-ref (alist->hash-table '((1 . a) (11 . b)) by-last-digit) 21) => a
 (list (hash-table-empty? (sample)) (hash-table-empty? (hash-table-empty-copy (sample)))) => (#f #t)
 (hash-table=? default-comparator (sample) (hash-table default-comparator 'c 3. 'b 2 'a 1)) => #t
 (hash-table=? eqv-comparator (sample) (hash-table default-comparator 'c 3. 'b 2 'a 1)) => #f
 (hash-table=? default-comparator (hash-table default-comparator 'a 1) (sample)) => #f
 (map (lambda (key) (hash-table-intern! (sample) key (lambda () 0))) '(a z)) => (1 0)
 (entries-after (lambda (table) (hash-table-intern! table 'z list)))
 => ((a . 1) (b . 2) (c . 3) (z))
 (entries-after (lambda (table) (hash-table-update! table 'a list #f -)))
 => ((a -1) (b . 2) (c . 3))
 (hash-table-pop! (sample)) gives (c 3)
 (hash-table-entries (sample)) gives ((a b c) (1 2 3))
 (hash-table-find (lambda (key value) (and (even? value) key)) (sample) list) => b
 (hash-table-find eq? (sample) (lambda () 'none)) => none
 (hash-table-count (lambda (key value) (odd? value)) (sample)) => 2
 (hash-table-count (sample) (lambda (key value) (even? value))) => 1
 (hash-table-count (sample)) => 3
 (hash-table->alist (hash-table-map - (sample))) => ((a . -1) (b . -2) (c . -3))
 (hash-table->alist (hash-table-map - eq-comparator (other))) => ((c . -30) (d . -40))
 (notes-of (lambda (note) (hash-table-for-each (lambda (key value) (note key)) (other)))) => (c d)
 (notes-of (lambda (note) (hash-table-for-each (other) (lambda (key value) (note key))))) => (c d)
 (entries-after (lambda (table) (hash-table-map! list table))) => ((a a 1) (b b 2) (c c 3))
 (hash-table-map->list list (other)) => ((c 30) (d 40))
 (hash-table-fold (lambda (key value sum) (+ value sum)) 0 (sample)) => 6
 (entries-after (lambda (table) (hash-table-prune! (lambda (key n) (odd? n)) table))) => ((b . 2))
 (map hash-table-mutable? (list (sample) (hash-table-copy (sample)) (hash-table-copy (sample) #t)))
 => (#t #f #t)
 (hash-table->alist (hash-table-union! (sample) (other))) => ((a . 1) (b . 2) (c . 3) (d . 40))
 (hash-table-ref (hash-table-merge! (sample) (other)) 'c) => 3
 (hash-table->alist (hash-table-intersection! (sample) (other))) => ((c . 3))
 (hash-table->alist (hash-table-difference! (sample) (other))) => ((a . 1) (b . 2))
 (hash-table->alist (hash-table-xor! (sample) (other))) => ((a . 1) (b . 2) (d . 40))
 (= (string-hash "abcd" 0 1 3) (string-hash "bc")) => #t
 (= (string-ci-hash "aBCd" 97 1) (string-ci-hash "bcd" 97)) => #t
 (hash-table-set! (sample) 'a 1 'b) fails "there is no value for the key")

;; Popping gives back the places of deleted entries, while the keys move and the table shrinks.
(define (pop-all table)
  (if (hash-table-empty? table)
      '()
      (let-values (((key value) (hash-table-pop! table)))
        (hash-table-set! table key value)
        (hash-table-delete! table key)
        (cons (point-x key) (pop-all table)))))
(define points (make-hash-table eq-comparator))
(do ((i 0 (+ i 1))) ((= i 100))
  (hash-table-set! points (point i) i))
(examples (equal? (pop-all points) (do ((i 0 (+ i 1)) (all '() (cons i all))) ((= i 100) all)))
          => #t)

(define frozen (hash-table-copy (sample)))
(misuses (hash-table-set! frozen 'a 0) (hash-table-delete! frozen 'a) (hash-table-clear! frozen)
         (hash-table-pop! frozen) (hash-table-update! frozen 'a -) (hash-table-union! frozen frozen)
         (hash-table-pop! points) (hash-table-contains? 1 1) (hash-table-empty? 1)
         (hash-table-find list 1 list) (hash-table-map - 1) (hash-table=? 1 frozen frozen)
         (make-hash-table (make-comparator #t (lambda (a b) #t) #f #f)) (string-hash "a" 0 2))
