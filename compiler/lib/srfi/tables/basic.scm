;; SRFI 69: hash tables, with the further operands that SRFI 125 gives its procedures.

;; Operands after the equivalence and the hash, such as a capacity, are hints and are ignored.
(define (%new-table who options)
  (let ((same? (if (pair? options) (car options) equal?))
        (hints (if (pair? options) (cdr options) '())))
    (cond ((comparator? same?) (%table-of-comparator who same?))
          ((and (pair? hints) (procedure? (car hints)))
           (%table-of-procedures who same? (car hints)))
          (else (%table-of-procedures who same? (or (%standard-hasher same?) hash))))))

;;; `(make-hash-table [same? [hash]] hint ...)`: a new table, whose keys are compared by `equal?` or
;;; `same?`. A comparator may stand for both procedures.
(define make-hash-table
  (case-lambda
    (() (%make-table 1 (vector equal? hash hash)))
    (options (%new-table 'make-hash-table options))))

;;; `(alist->hash-table alist [same? [hash]] hint ...)`: a new table of the entries; the first of a
;;; key wins.
(define (alist->hash-table entries . options)
  (%check-list 'alist->hash-table entries)
  (let ((table (%new-table 'alist->hash-table options)))
    (for-each (lambda (entry)
                (unless (hash-table-exists? table (%entry-key 'alist->hash-table entry))
                  (hash-table-set! table (car entry) (cdr entry))))
              entries)
    table))

;;; `(hash-table-equivalence-function table)`: the procedure that compares its keys.
(define (hash-table-equivalence-function table)
  (%check-table 'hash-table-equivalence-function table)
  (%table-equivalence table))

;;; `(hash-table-hash-function table)`: the procedure that hashes its keys.
(define (hash-table-hash-function table)
  (%check-table 'hash-table-hash-function table)
  (%table-hasher table))

;;; `(hash-table-ref table key [failure [success]])`: the value of `key`, passed to `success` if
;;; that is given. A missing key calls `failure`, or is an error.
(define hash-table-ref
  (case-lambda
    ((table key) (%lookup-or-fail 'hash-table-ref table key))
    ((table key failure) (%lookup-or-call 'hash-table-ref table key failure))
    ((table key failure success) (%lookup-and-call 'hash-table-ref table key failure success))))

;;; `(hash-table-ref/default table key default)`: the value of `key`, or `default`.
(define (hash-table-ref/default table key default)
  (%lookup 'hash-table-ref/default table key default))

;;; `(hash-table-exists? table key)`: whether `key` has a value.
(define (hash-table-exists? table key) (%has-key? 'hash-table-exists? table key))

;;; `(hash-table-set! table key value ...)`: gives each key the value that follows it.
(define hash-table-set!
  (case-lambda
    ((table key value) (%store! 'hash-table-set! table key value))
    ((table . operands)
     (%check-mutable-table 'hash-table-set! table)
     (%fold-keys-and-values 'hash-table-set!
                            (lambda (key value nothing) (%store! 'hash-table-set! table key value))
                            (if #f #f)
                            operands))))

;;; `(hash-table-delete! table key ...)`: removes the keys, and returns how many were there.
(define hash-table-delete!
  (case-lambda
    ((table key) (if (%discard! 'hash-table-delete! table key) 1 0))
    ((table . keys)
     (%check-mutable-table 'hash-table-delete! table)
     (count (lambda (key) (%discard! 'hash-table-delete! table key)) keys))))

;;; `(hash-table-update! table key proc [failure [success]])`: stores `proc` of what
;;; `hash-table-ref` gives.
(define hash-table-update!
  (case-lambda
    ((table key proc)
     (%store! 'hash-table-update! table key (proc (%lookup-or-fail 'hash-table-update! table key))))
    ((table key proc failure)
     (%store! 'hash-table-update! table key
              (proc (%lookup-or-call 'hash-table-update! table key failure))))
    ((table key proc failure success)
     (%store! 'hash-table-update! table key
              (proc (%lookup-and-call 'hash-table-update! table key failure success))))))

;;; `(hash-table-update!/default table key proc default)`: stores `proc` of the value or of
;;; `default`.
(define (hash-table-update!/default table key proc default)
  (%update-with-default! 'hash-table-update!/default table key proc default))

;; Schemes disagree on whether the table or the procedure comes first, so both are taken.
(define (%walk-in-either-order who first second)
  (if (procedure? first) (%table-walk who second first) (%table-walk who first second)))

;;; `(hash-table-walk table proc)`: calls `(proc key value)` on each entry, oldest first. The
;;; operands may be exchanged.
(define (hash-table-walk table proc) (%walk-in-either-order 'hash-table-walk table proc))

;;; `(hash-table-fold table kons knil)`: folds `(kons key value result)` over the entries, oldest
;;; first. The table may also come last.
(define (hash-table-fold first second third)
  (if (procedure? first)
      (%table-fold 'hash-table-fold third first second)
      (%table-fold 'hash-table-fold first second third)))

;;; `(hash-table-merge! table other)`: stores every entry of `other` in `table`, and returns
;;; `table`.
(define (hash-table-merge! table other)
  (%check-table 'hash-table-merge! table)
  (%table-walk 'hash-table-merge! other
               (lambda (key value) (%store! 'hash-table-merge! table key value)))
  table)
