; The names that R6RS, Chez Scheme and MIT Scheme have for the same tables.
(import (scheme base) (scheme write) (rnrs hashtables) (microlisp chez tables)
        (except (microlisp mit tables) make-hash-table))
(include "../r7rs/examples.inc")

(define (filled table)
  (hashtable-set! table 1 'one)
  (hashtable-set! table 2 'two)
  table)
(define (after change!) (hashtable-cells (changed (filled (make-eqv-hashtable 8)) change!)))
(define (same-parity? a b) (eq? (odd? a) (odd? b)))
(define (parity n) (modulo n 2))
(define by-parity (filled (make-hashtable parity same-parity?)))
(define frozen (hashtable-copy by-parity))

;; Whether the table takes a key for an equal one that is another object.
(define (finds-copy? table)
  (hash-table/put! table (string #\k) #t)
  (hash-table/get table (string #\k) #f))

(examples
 (list (hashtable? by-parity) (hashtable? '()) (hashtable-size by-parity)) => (#t #f 2)
 (list (hashtable-ref by-parity 7 #f) (hashtable-ref (make-eq-hashtable) 7 'none)) => (one none)
 (hashtable-contains? frozen 4) => #t
 (after (lambda (table) (hashtable-delete! table 1))) => #((2 . two))
 (after (lambda (table) (hashtable-update! table 3 list 0))) => #((1 . one) (2 . two) (3 0))
 (after (lambda (table) (hashtable-clear! table 4))) => #()
 (list (hashtable-keys frozen) (hashtable-values frozen)) => (#(1 2) #(one two))
 (hashtable-entries frozen) gives (#(1 2) #(one two))
 (map hashtable-mutable? (list by-parity frozen (hashtable-copy frozen #t))) => (#t #f #t)
 (eq? (hashtable-equivalence-function frozen) same-parity?) => #t
 (eq? (hashtable-hash-function frozen) parity) => #t
 (hashtable-hash-function (make-eq-hashtable)) => #f
 (= (equal-hash (list "a" 1)) (equal-hash '("a" 1))) => #t

 (map eq-hashtable? (list (make-hash-table) (make-eqv-hashtable) 1)) => (#t #f #f)
 (hash-table-map frozen list) => ((1 one) (2 two))

 (map finds-copy? (list (make-equal-hash-table) (make-string-hash-table 9)
                        (make-strong-eqv-hash-table) ((hash-table-constructor equal?))))
 => (#t #t #f #t)
 (after (lambda (table) (hash-table/remove! table 2) (hash-table-clean! table))) => #((1 . one))
 (hash-table/count frozen) => 2)

(misuses (hashtable-set! frozen 1 1) (hashtable-delete! frozen 1) (hashtable-clear! frozen)
         (hashtable-update! frozen 1 list 0)
         (hashtable-set! (hashtable-copy (make-eq-hashtable)) 1 1)
         (hashtable-ref 1 1 1) (hashtable-size 1) (hashtable-keys 1) (hashtable-copy 1)
         (make-eq-hashtable -1) (make-hashtable 1 eq?) (hash-table/get 1 1 1)
         (hash-table/put! 1 1 1)
         (hashtable-ref (make-hashtable list same-parity?) 1 1))
