;; Chez Scheme's additions to R6RS's hashtables.

;;; `(hashtable-values table)`: a vector of the values, in the order their keys were added.
(define (hashtable-values table) (%table->vector 'hashtable-values table hash-table-values))

;;; `(hashtable-cells table)`: a vector of a new `(key . value)` for each entry.
(define (hashtable-cells table) (%table->vector 'hashtable-cells table hash-table->alist))

;;; `(eq-hashtable? obj)`: whether `obj` is a table whose keys are compared by `eq?`.
(define (eq-hashtable? object)
  (and (hash-table? object) (eq? (%table-equivalence object) eq?)))

;;; `(make-hash-table [weak?])`: a new table whose keys are compared by `eq?`.
(define (%chez:make-hash-table . weak?) (make-eq-hashtable))

;;; `(hash-table-map table proc)`: a list of `(proc key value)` for each entry.
(define (%chez:hash-table-map table proc) (%table-map->list 'hash-table-map table proc))
