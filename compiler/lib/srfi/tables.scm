;; SRFI 69: hash tables. The VM hashes and compares keys itself for the standard equivalences. With
;; any other, this code calls the user's procedures and hands the VM the stored key and its hash.
;; A table's info is the pair of its equivalence and its hash procedure.

;; The VM's kind of table for `same?`, or #f if the VM cannot compare keys that way.
(define (%native-table-kind same?)
  (cond ((or (eq? same? eq?) (eq? same? eqv?)) 0)
        ((or (eq? same? equal?) (eq? same? string=?)) 1)
        (else #f)))

(define (%default-hash same?)
  (cond ((eq? same? eq?) hash-by-identity)
        ((eq? same? string=?) string-hash)
        ((eq? same? string-ci=?) string-ci-hash)
        ((eq? same? =) (lambda (number . bound) (hash (+ (inexact (real-part number)) 0.0))))
        ((eq? same? char-ci=?) (lambda (character . bound) (hash (char-foldcase character))))
        (else hash)))

(define (%new-table who options)
  (let* ((same? (if (pair? options) (car options) equal?))
         (hasher (if (and (pair? options) (pair? (cdr options)))
                     (cadr options)
                     (%default-hash same?))))
    (%check-procedure who same?)
    (%check-procedure who hasher)
    (%make-table (or (%native-table-kind same?) 2) (cons same? hasher))))

;;; `(make-hash-table [same? [hash]])`: a new table, whose keys are compared by `equal?` or `same?`.
(define make-hash-table
  (case-lambda
    (() (%make-table 1 (cons equal? hash)))
    (options (%new-table 'make-hash-table options))))

;;; `(alist->hash-table alist [same? [hash]])`: a new table of the entries; the first of a key wins.
(define (alist->hash-table entries . options)
  (%check-list 'alist->hash-table entries)
  (let ((table (%new-table 'alist->hash-table options)))
    (for-each (lambda (entry)
                (unless (hash-table-exists? table (%entry-key 'alist->hash-table entry))
                  (hash-table-set! table (car entry) (cdr entry))))
              entries)
    table))

(define (%check-table who table)
  (unless (hash-table? table) (%expected who "a hash table" table)))

;;; `(hash-table-equivalence-function table)`: the procedure that compares its keys.
(define (hash-table-equivalence-function table)
  (%check-table 'hash-table-equivalence-function table)
  (car (%table-info table)))

;;; `(hash-table-hash-function table)`: the procedure that hashes its keys.
(define (hash-table-hash-function table)
  (%check-table 'hash-table-hash-function table)
  (cdr (%table-info table)))

;; Calls `(operation stored-key hash)`, where the stored key is `key` itself if the table lacks it.
(define (%with-stored-key who table key operation)
  (let* ((info (%table-info table))
         (code ((cdr info) key)))
    (unless (exact-integer? code)
      (%expected who "the hash procedure to return an exact integer" code))
    (let next ((candidates (%table-keys-with-hash table code)))
      (cond ((null? candidates) (operation key code))
            (((car info) key (car candidates)) (operation (car candidates) code))
            (else (next (cdr candidates)))))))

(define (%custom-lookup who table key default)
  (%with-stored-key who table key (lambda (key code) (%table-ref table key default code))))

(define (%custom-store! who table key value)
  (%with-stored-key who table key (lambda (key code) (%table-set! table key value code))))

(define (%lookup who table key default)
  (if (%table-custom? table who)
      (%custom-lookup who table key default)
      (%table-ref table key default)))

(define (%store! who table key value)
  (if (%table-custom? table who)
      (%custom-store! who table key value)
      (%table-set! table key value)))

;; A default that no program can have stored.
(define %absent (list 'absent))

(define (%lookup-or-fail who table key)
  (let ((value (%lookup who table key %absent)))
    (if (eq? value %absent) (%error who "the table has no key" key) value)))

(define (%lookup-or-call who table key failure)
  (let ((value (%lookup who table key %absent)))
    (cond ((not (eq? value %absent)) value)
          ((procedure? failure) (failure))
          (else (%expected who "a procedure to call for a missing key" failure)))))

;;; `(hash-table-ref table key [failure [success]])`: the value of `key`, passed to `success` if
;;; that is given. A missing key calls `failure`, or is an error.
(define hash-table-ref
  (case-lambda
    ((table key) (%lookup-or-fail 'hash-table-ref table key))
    ((table key failure) (%lookup-or-call 'hash-table-ref table key failure))
    ((table key failure success)
     (let ((value (%lookup 'hash-table-ref table key %absent)))
       (if (eq? value %absent) (failure) (success value))))))

;;; `(hash-table-ref/default table key default)`: the value of `key`, or `default`.
(define (hash-table-ref/default table key default)
  (%lookup 'hash-table-ref/default table key default))

;;; `(hash-table-exists? table key)`: whether `key` has a value.
(define (hash-table-exists? table key)
  (not (eq? (%lookup 'hash-table-exists? table key %absent) %absent)))

;;; `(hash-table-set! table key value)`: gives `key` this value.
(define (hash-table-set! table key value) (%store! 'hash-table-set! table key value))

;;; `(hash-table-delete! table key)`: removes `key`, if it is there.
(define (hash-table-delete! table key)
  (if (%table-custom? table 'hash-table-delete!)
      (%with-stored-key 'hash-table-delete! table key
                        (lambda (key code) (%table-delete! table key code)))
      (%table-delete! table key)))

;;; `(hash-table-update! table key proc [failure])`: stores `proc` of what `hash-table-ref` gives.
(define hash-table-update!
  (case-lambda
    ((table key proc)
     (hash-table-set! table key (proc (%lookup-or-fail 'hash-table-update! table key))))
    ((table key proc failure)
     (hash-table-set! table key (proc (%lookup-or-call 'hash-table-update! table key failure))))))

;;; `(hash-table-update!/default table key proc default)`: stores `proc` of the value or of
;;; `default`.
(define (hash-table-update!/default table key proc default)
  (hash-table-set! table key (proc (%lookup 'hash-table-update!/default table key default))))

;; Walks go over a snapshot, so the procedure may change the table.
(define (%table-entries who table)
  (%check-table who table)
  (hash-table->alist table))

;;; `(hash-table-walk table proc)`: calls `(proc key value)` on each entry, oldest first.
(define (hash-table-walk table proc)
  (for-each (lambda (entry) (proc (car entry) (cdr entry)))
            (%table-entries 'hash-table-walk table)))

;;; `(hash-table-fold table kons knil)`: folds `(kons key value result)` over the entries, oldest
;;; first.
(define (hash-table-fold table combine seed)
  (fold (lambda (entry result) (combine (car entry) (cdr entry) result))
        seed
        (%table-entries 'hash-table-fold table)))

;;; `(hash-table-merge! table other)`: stores every entry of `other` in `table`, and returns
;;; `table`.
(define (hash-table-merge! table other)
  (%check-table 'hash-table-merge! table)
  (for-each (lambda (entry) (hash-table-set! table (car entry) (cdr entry)))
            (%table-entries 'hash-table-merge! other))
  table)
