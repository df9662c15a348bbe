; Under its R6RS name, SRFI 1's `!` variants reuse their operand. Under `(srfi 1)` they do not.
(import (scheme base) (scheme write) (srfi :1 lists) (prefix (srfi 1) plain:))
(include "../r7rs/examples.inc")

;; The results, and then what has become of the operand.
(define (effect operate!)
  (let ((items (list 1 2 1 3 4)))
    (let-values ((results (operate! items))) (append results (list items)))))

(examples
 (effect (lambda (items) (filter! odd? items))) => ((1 1 3) (1 1 3))
 (effect (lambda (items) (remove! even? items))) => ((1 1 3) (1 1 3))
 (effect (lambda (items) (partition! even? items))) => ((2 4) (1 1 3) (1 1 3))
 (effect (lambda (items) (delete! 3 items))) => ((1 2 1 4) (1 2 1 4))
 (effect delete-duplicates!) => ((1 2 3 4) (1 2 3 4))
 (effect (lambda (items) (take-while! odd? items))) => ((1) (1))
 (effect (lambda (items) (span! odd? items))) => ((1) (2 1 3 4) (1))
 (effect (lambda (items) (break! odd? items))) => (() (1 2 1 3 4) (1 2 1 3 4))
 (changed (list '(a) '(b) '(c)) (lambda (entries) (alist-delete! 'b entries))) => ((a) (c))
 (effect (lambda (items) (plain:filter! odd? items))) => ((1 1 3) (1 2 1 3 4)))
