; SRFI 69: the procedures on tables, with each kind of equivalence.
(import (scheme base) (scheme write) (scheme char) (srfi 69))
(include "../r7rs/examples.inc")

(define (same-digit? a b) (= (modulo a 10) (modulo b 10)))

;; `key` and `alias` are the same to the table, and `other` is not.
(define (exercise table key alias other)
  (hash-table-set! table key 1)
  (hash-table-update! table alias (lambda (n) (+ n 1)))
  (hash-table-update! table other - (lambda () 5))
  (hash-table-update!/default table other - 0)
  (let ((before (list (hash-table-size table)
                      (hash-table-ref table key)
                      (hash-table-ref table other))))
    (hash-table-delete! table alias)
    (append before (list (hash-table-exists? table key) (hash-table-ref/default table key 'none)))))

(define (sample) (alist->hash-table '((a . 1) (b . 2) (a . 3)) eq?))

(examples
 (exercise (make-hash-table) (list "k") (list "k") '()) => (2 2 5 #f none)
 (exercise (make-hash-table eqv?) 1.5 1.5 3/2) => (2 2 5 #f none)
 (exercise (make-hash-table string=? string-hash) "k" (string #\k) "K") => (2 2 5 #f none)
 (exercise (make-hash-table string-ci=?) "k" "K" "l") => (2 2 5 #f none)
 (exercise (make-hash-table =) 0 -0.0 1) => (2 2 5 #f none)
 (exercise (make-hash-table same-digit? (lambda (n) 0)) 1 11 2) => (2 2 5 #f none)

 (hash-table->alist (sample)) => ((a . 1) (b . 2))
 (list (hash-table? (sample)) (hash-table-keys (sample)) (hash-table-values (sample)))
 => (#t (a b) (1 2))
 (list (hash-table-ref (sample) 'z list) (hash-table-ref (sample) 'b list -)) => (() -2)
 (hash-table-fold (sample) (lambda (key value sum) (+ value sum)) 0) => 3
 (let ((table (sample)))
   (hash-table-walk table (lambda (key value) (hash-table-delete! table key)))
   (hash-table-size table))
 => 0
 (hash-table->alist (hash-table-merge! (hash-table-copy (sample))
                                       (alist->hash-table '((b . 5) (c . 6)))))
 => ((a . 1) (b . 5) (c . 6))
 (list (eq? (hash-table-equivalence-function (sample)) eq?)
       (eq? (hash-table-hash-function (make-hash-table equal? hash)) hash))
 => (#t #t)
 (list (= (string-ci-hash "a") (string-ci-hash "A")) (< (hash-by-identity 'a 5) 5)) => (#t #t))

(misuses
 (make-hash-table 1) (alist->hash-table '(1)) (hash-table-ref (sample) 'z) (hash-table-ref (sample)
                                                                                           'z
                                                                                           0)
 (hash-table-ref/default '() 1 1) (hash-table-set! 1 1 1) (hash-table-delete! 1 1)
 (hash-table-exists? 1 1) (hash-table-update! (sample) 'z -) (hash-table-walk 1 list)
 (hash-table-fold 1 list 0) (hash-table-merge! (sample) 1) (hash-table-hash-function 1)
 (hash-table-set! (make-hash-table same-digit? list) 1 1))

(display "done\n")
