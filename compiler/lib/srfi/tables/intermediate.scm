;; SRFI 125: what it adds to SRFI 69.

;;; `(hash-table comparator key value ...)`: a new table of these entries.
(define (hash-table comparator . operands)
  (%fold-keys-and-values 'hash-table
                         (lambda (key value table) (%store! 'hash-table table key value) table)
                         (%new-table 'hash-table (list comparator))
                         operands))

;;; `(hash-table-unfold stop? mapper successor seed comparator hint ...)`: a new table of the key
;;; and value that `mapper` returns for each seed, up to the one that satisfies `stop?`.
(define (hash-table-unfold stop? mapper successor seed . options)
  (let ((table (%new-table 'hash-table-unfold options)))
    (do ((seed seed (successor seed))) ((stop? seed) table)
      (let-values (((key value) (mapper seed)))
        (%store! 'hash-table-unfold table key value)))))

;;; `(hash-table-contains? table key)`: whether `key` has a value.
(define (hash-table-contains? table key) (%has-key? 'hash-table-contains? table key))

(define (%checked-table-size who table)
  (%check-table who table)
  (hash-table-size table))

;;; `(hash-table-empty? table)`: whether it has no keys.
(define (hash-table-empty? table) (= (%checked-table-size 'hash-table-empty? table) 0))

;;; `(hash-table=? comparator table1 table2)`: whether they have the same keys, with values that are
;;; equal by `comparator`.
(define (hash-table=? comparator left right)
  (define (lacks-entry? table)
    (lambda (key value)
      (let ((other (%lookup 'hash-table=? table key %absent)))
        (or (eq? other %absent) (not ((%comparator-same comparator) value other))))))
  (%check-comparator 'hash-table=? comparator)
  (and (= (%checked-table-size 'hash-table=? left) (%checked-table-size 'hash-table=? right))
       (not (%table-any left (lacks-entry? right)))))

;;; `(hash-table-intern! table key failure)`: the value of `key`. If it has none, it is given the
;;; result of `failure`.
(define (hash-table-intern! table key failure) (%intern! 'hash-table-intern! table key failure))

;;; `(hash-table-pop! table)`: removes the newest entry, and returns its key and value.
(define (hash-table-pop! table)
  (%check-mutable-table 'hash-table-pop! table)
  (let ((entry (%table-pop! table)))
    (if entry (car+cdr entry) (%expected 'hash-table-pop! "a table that is not empty" table))))

;;; `(hash-table-entries table)`: two values, a list of the keys and one of their values.
(define (hash-table-entries table)
  (%check-table 'hash-table-entries table)
  (values (hash-table-keys table) (hash-table-values table)))

;;; `(hash-table-find proc table failure)`: the first true result of `(proc key value)`, or else
;;; that of `failure`.
(define (hash-table-find proc table failure)
  (%check-table 'hash-table-find table)
  (or (%table-any table proc) (%call-failure 'hash-table-find failure)))

;;; `(hash-table-count [pred] table)`: how many entries satisfy `(pred key value)`, or how many
;;; there are. The operands may be exchanged.
(define hash-table-count
  (case-lambda
    ((table) (%checked-table-size 'hash-table-count table))
    ((counts? table)
     (if (and (hash-table? counts?) (procedure? table))
         (hash-table-count table counts?)
         (count values (%table-map->list 'hash-table-count table counts?))))))

(define (%map-values-into! target proc table)
  (%table-walk 'hash-table-map table
               (lambda (key value) (%store! 'hash-table-map target key (proc value))))
  target)

;;; `(hash-table-map proc [comparator] table)`: a new table with the same keys, and `proc` of each
;;; value.
(define hash-table-map
  (case-lambda
    ((proc table)
     (%check-table 'hash-table-map table)
     (%map-values-into! (%table-like table) proc table))
    ((proc comparator table)
     (%map-values-into! (%new-table 'hash-table-map (list comparator)) proc table))))

;;; `(hash-table-for-each proc table)`: calls `(proc key value)` on each entry, oldest first. The
;;; operands may be exchanged.
(define (hash-table-for-each proc table) (%walk-in-either-order 'hash-table-for-each proc table))

;;; `(hash-table-map! proc table)`: replaces each value with `(proc key value)`.
(define (hash-table-map! proc table)
  (%table-walk 'hash-table-map! table
               (lambda (key value) (%store! 'hash-table-map! table key (proc key value)))))

;;; `(hash-table-map->list proc table)`: a list of `(proc key value)` for each entry.
(define (hash-table-map->list proc table) (%table-map->list 'hash-table-map->list table proc))

(define (%table-prune! who drop? table)
  (%table-walk who table (lambda (key value) (when (drop? key value) (%discard! who table key)))))

;;; `(hash-table-prune! pred table)`: removes the entries that satisfy `(pred key value)`.
(define (hash-table-prune! drop? table) (%table-prune! 'hash-table-prune! drop? table))

(define (%table-copy who table optional-mutable?)
  (%check-table who table)
  (let ((copy (hash-table-copy table)))
    (unless (%optional who optional-mutable? #f) (%table-freeze! copy))
    copy))

;;; `(hash-table-copy table [mutable?])`: a new table with the same contents, which is immutable
;;; unless `mutable?` is true.
(define (%srfi-125:hash-table-copy table . optional-mutable?)
  (%table-copy 'hash-table-copy table optional-mutable?))

;;; `(hash-table-empty-copy table)`: a new empty table that compares keys as `table` does.
(define (hash-table-empty-copy table)
  (%check-table 'hash-table-empty-copy table)
  (%table-like table))

;; Calls `(proc key value)` on each entry of `other`, to change `table`, and returns `table`.
(define (%change-table-by who table other proc)
  (%check-mutable-table who table)
  (%table-walk who other proc)
  table)

(define (%table-union! who table other)
  (%change-table-by who table other
                    (lambda (key value)
                      (unless (%has-key? who table key) (%store! who table key value)))))

;;; `(hash-table-union! table other)`: adds the entries of `other` whose keys `table` lacks, and
;;; returns `table`.
(define (hash-table-union! table other) (%table-union! 'hash-table-union! table other))

;;; `(hash-table-merge! table other)`: the same as `hash-table-union!`.
(define (%srfi-125:hash-table-merge! table other) (%table-union! 'hash-table-merge! table other))

;;; `(hash-table-intersection! table other)`: removes the keys that `other` lacks, and returns
;;; `table`.
(define (hash-table-intersection! table other)
  (%check-table 'hash-table-intersection! other)
  (%table-prune! 'hash-table-intersection!
                 (lambda (key value) (not (%has-key? 'hash-table-intersection! other key)))
                 table)
  table)

;;; `(hash-table-difference! table other)`: removes the keys that `other` has, and returns `table`.
(define (hash-table-difference! table other)
  (%change-table-by 'hash-table-difference! table other
                    (lambda (key value) (%discard! 'hash-table-difference! table key))))

;;; `(hash-table-xor! table other)`: removes the keys that both have, adds the other entries of
;;; `other`, and returns `table`.
(define (hash-table-xor! table other)
  (%change-table-by 'hash-table-xor! table other
                    (lambda (key value)
                      (unless (%discard! 'hash-table-xor! table key)
                        (%store! 'hash-table-xor! table key value)))))
