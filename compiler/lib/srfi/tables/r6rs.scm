;; R6RS's hashtables.

(define (%check-capacity who optional-capacity)
  (%check-count who (%optional who optional-capacity 0)))

;; A table for one of the equivalences that the VM knows. `kind` is as for `%make-table`.
(define (%native-table who kind same? hasher optional-capacity)
  (%check-capacity who optional-capacity)
  (%make-table kind (vector same? hasher hasher)))

;;; `(make-eq-hashtable [k])`: a new table whose keys are compared by `eq?`.
(define (make-eq-hashtable . capacity)
  (%native-table 'make-eq-hashtable 0 eq? hash-by-identity capacity))

;;; `(make-eqv-hashtable [k])`: a new table whose keys are compared by `eqv?`.
(define (make-eqv-hashtable . capacity)
  (%native-table 'make-eqv-hashtable 0 eqv? hash-by-identity capacity))

;;; `(make-hashtable hash same? [k])`: a new table whose keys are compared by `same?`.
(define (make-hashtable hasher same? . capacity)
  (%check-capacity 'make-hashtable capacity)
  (%table-of-procedures 'make-hashtable same? hasher))

;;; `(hashtable-size table)`: the number of keys.
(define (hashtable-size table) (%checked-table-size 'hashtable-size table))

;;; `(hashtable-ref table key default)`: the value of `key`, or `default`.
(define (hashtable-ref table key default) (%lookup 'hashtable-ref table key default))

;;; `(hashtable-set! table key value)`: gives `key` this value.
(define (hashtable-set! table key value) (%store! 'hashtable-set! table key value))

;;; `(hashtable-delete! table key)`: removes `key`, if it is there.
(define (hashtable-delete! table key)
  (%discard! 'hashtable-delete! table key)
  (if #f #f))

;;; `(hashtable-contains? table key)`: whether `key` has a value.
(define (hashtable-contains? table key) (%has-key? 'hashtable-contains? table key))

;;; `(hashtable-update! table key proc default)`: stores `proc` of the value or of `default`.
(define (hashtable-update! table key proc default)
  (%update-with-default! 'hashtable-update! table key proc default))

;;; `(hashtable-copy table [mutable?])`: a new table with the same contents, which is immutable
;;; unless `mutable?` is true.
(define (hashtable-copy table . optional-mutable?)
  (%table-copy 'hashtable-copy table optional-mutable?))

;;; `(hashtable-clear! table [k])`: removes every key.
(define (hashtable-clear! table . capacity)
  (%check-capacity 'hashtable-clear! capacity)
  (%check-mutable-table 'hashtable-clear! table)
  (hash-table-clear! table))

(define (%table->vector who table table->list)
  (%check-table who table)
  (list->vector (table->list table)))

;;; `(hashtable-keys table)`: a vector of the keys, in the order they were added.
(define (hashtable-keys table) (%table->vector 'hashtable-keys table hash-table-keys))

;;; `(hashtable-entries table)`: two values, a vector of the keys and one of their values.
(define (hashtable-entries table)
  (values (%table->vector 'hashtable-entries table hash-table-keys)
          (%table->vector 'hashtable-entries table hash-table-values)))

;;; `(hashtable-equivalence-function table)`: the procedure that compares its keys.
(define (hashtable-equivalence-function table)
  (%check-table 'hashtable-equivalence-function table)
  (%table-equivalence table))

;;; `(hashtable-hash-function table)`: the procedure that hashes its keys, or `#f` for a table from
;;; `make-eq-hashtable` or `make-eqv-hashtable`.
(define (hashtable-hash-function table)
  (%check-table 'hashtable-hash-function table)
  (and (not (eq? (%table-hasher table) hash-by-identity)) (%table-hasher table)))

;;; `(hashtable-mutable? table)`: whether it may be changed.
(define (hashtable-mutable? table)
  (%check-table 'hashtable-mutable? table)
  (hash-table-mutable? table))
