;; MIT Scheme's names for hash tables.

;;; `(make-equal-hash-table [k])`: a new table whose keys are compared by `equal?`.
(define (make-equal-hash-table . capacity)
  (%native-table 'make-equal-hash-table 1 equal? hash capacity))

;;; `(make-string-hash-table [k])`: a new table whose keys are strings.
(define (make-string-hash-table . capacity)
  (%native-table 'make-string-hash-table 1 string=? string-hash capacity))

;;; `(make-strong-eqv-hash-table [k])`: a new table whose keys are compared by `eqv?`.
(define (make-strong-eqv-hash-table . capacity)
  (%native-table 'make-strong-eqv-hash-table 0 eqv? hash-by-identity capacity))

;;; `(hash-table-constructor same? [hash])`: a procedure that makes tables of this kind.
(define (hash-table-constructor same? . options)
  (let ((model (%new-table 'hash-table-constructor (cons same? options))))
    (lambda hints (%table-like model))))

;;; `(hash-table/get table key default)`: the value of `key`, or `default`.
(define (hash-table/get table key default) (%lookup 'hash-table/get table key default))

;;; `(hash-table/put! table key value)`: gives `key` this value.
(define (hash-table/put! table key value) (%store! 'hash-table/put! table key value))

;;; `(hash-table/remove! table key)`: removes `key`, if it is there.
(define (hash-table/remove! table key)
  (%discard! 'hash-table/remove! table key)
  (if #f #f))

;;; `(hash-table-clean! table)`: does nothing, as no table holds its keys weakly.
(define (hash-table-clean! table) (%check-table 'hash-table-clean! table))
