(include "../numbers/checks.inc")

(define (filled keys . options)
  (let ((table (apply make-hash-table options)))
    (for-each (lambda (key index) (hash-table-set! table key index)) keys (iota (length keys)))
    table))

(define letters (filled '(c a d b a)))
(define copy (hash-table-copy letters))
(hash-table-delete! letters 'c)
(hash-table-delete! letters 'absent)
(hash-table-set! letters 'c 'again)

;; Grows, and then shrinks as nearly everything is deleted.
(define sparse (filled (iota 1000 999 -1)))
(do ((key 0 (+ key 1))) ((= key 1000))
  (unless (zero? (remainder key 300)) (hash-table-delete! sparse key)))

;; Keys with the same last digit are the same, and all hashes collide in two buckets.
(define digits (filled '(13 24 33 5 14) (lambda (a b) (= (modulo a 10) (modulo b 10)))
                       (lambda (n . bound) (modulo n 2))))
(hash-table-delete! digits 95)

(same
 ((hash-table->alist letters) ((a . 4) (d . 2) (b . 3) (c . again)))
 ((hash-table-keys copy) (c a d b)) ((hash-table-values copy) (0 4 2 3))
 ((hash-table-size letters) 4) ((map hash-table? (list letters '() (vector))) (#t #f #f))
 ((hash-table->alist sparse) ((900 . 99) (600 . 399) (300 . 699) (0 . 999)))
 ((hash-table-ref sparse 600) 399) ((hash-table->alist digits) ((13 . 2) (24 . 4)))
 ((hash-table-ref (hash-table-copy digits) 103) 2)
 ((begin (hash-table-clear! copy) (hash-table-set! copy 'z 1) (hash-table->alist copy)) ((z . 1))))

(fails
 ((hash-table-size '()) "hash-table-size: expected a hash table")
 ((hash-table-keys 1) "hash-table-keys: expected a hash table")
 ((hash-table-values 1) "hash-table-values: expected a hash table")
 ((hash-table->alist 1) "hash-table->alist: expected a hash table")
 ((hash-table-copy 1) "hash-table-copy: expected a hash table")
 ((hash-table-clear! 1) "hash-table-clear!: expected a hash table")
 ((hash-table-set! 1 2 3) "hash-table-set!: expected a hash table"))

(display "done\n")
