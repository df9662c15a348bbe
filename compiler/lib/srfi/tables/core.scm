;; The one hash table behind SRFIs 69, 113 and 125, R6RS, and MIT's and Chez's names.
;;
;; The VM hashes and compares keys itself for the standard equivalences. With any other, this code
;; calls the user's procedures and hands the VM the stored key and its hash.

;; The VM's kind of table for `same?`, or #f if the VM cannot compare keys that way.
(define (%native-table-kind same?)
  (cond ((or (eq? same? eq?) (eq? same? eqv?) (eq? same? symbol=?) (eq? same? char=?)) 0)
        ((or (eq? same? equal?) (eq? same? string=?)) 1)
        (else #f)))

;; `hasher` is what the table says its hash procedure is. `coder` is the one that it calls, which
;; may return `%absent` for a key that is the same only as what is `eqv?` to it.
(define (%table-with same? hasher coder)
  (%make-table (or (%native-table-kind same?) 2) (vector same? hasher coder)))

(define (%table-equivalence table) (vector-ref (%table-info table) 0))
(define (%table-hasher table) (vector-ref (%table-info table) 1))
(define (%table-coder table) (vector-ref (%table-info table) 2))

(define (%table-like table)
  (%table-with (%table-equivalence table) (%table-hasher table) (%table-coder table)))

;; A hash procedure that agrees with `same?`, or #f if none is known.
(define (%standard-hasher same?)
  (cond ((eq? same? eq?) hash-by-identity)
        ((eq? same? string=?) string-hash)
        ((eq? same? string-ci=?) string-ci-hash)
        ((eq? same? =) number-hash)
        ((eq? same? char-ci=?) char-ci-hash)
        (else (and (or (%native-table-kind same?) (eq? same? boolean=?)) hash))))

(define (%table-of-procedures who same? hasher)
  (%check-procedure who same?)
  (%check-procedure who hasher)
  (%table-with same? hasher hasher))

(define (%table-of-comparator who comparator)
  (let ((hasher (%comparator-hasher who comparator)))
    (%table-with (%comparator-same comparator) hasher (or (%comparator-coder comparator) hasher))))

(define (%check-table who table)
  (unless (hash-table? table) (%expected who "a hash table" table)))

(define (%check-mutable-table who table)
  (%check-table who table)
  (unless (hash-table-mutable? table) (%expected who "a mutable hash table" table)))

;; Values that no program can have stored.
(define %absent (list 'absent))
(define %needs-library (list 'needs-library))

;; `(%at-stored-key who table key (primitive operand ...))` applies a primitive of the VM to the
;; table, the stored key that is the same as `key` if there is one, the operands, and any hash.
(define-syntax %at-stored-key
  (syntax-rules ()
    ((_ who table key (primitive operand ...))
     (let ((code (%key-code who table key)))
       (if code
           (primitive table (%stored-key table key code) operand ... code)
           (primitive table key operand ...))))))

;; The hash to give the VM with `key`, or #f if it needs none.
(define (%key-code who table key)
  (and (%table-custom? table who)
       (let ((code ((%table-coder table) key)))
         (and (not (eq? code %absent)) (%checked-hash who code)))))

(define (%checked-hash who code)
  (if (exact-integer? code)
      code
      (%expected who "the hash procedure to return an exact integer" code)))

(define (%stored-key table key code)
  (let next ((candidates (%table-keys-with-hash table code)))
    (cond ((null? candidates) key)
          (((%table-equivalence table) key (car candidates)) (car candidates))
          (else (next (cdr candidates))))))

(define (%custom-lookup who table key default)
  (%at-stored-key who table key (%table-ref default)))

(define (%custom-store! who table key value)
  (%check-mutable-table who table)
  (%at-stored-key who table key (%table-set! value)))

(define (%lookup who table key default)
  (let ((value (%table-try-ref table key default %needs-library)))
    (if (eq? value %needs-library) (%custom-lookup who table key default) value)))

(define (%store! who table key value)
  (unless (%table-try-set! table key value) (%custom-store! who table key value)))

(define (%custom-discard! who table key)
  (%check-mutable-table who table)
  (let ((size (hash-table-size table)))
    (%at-stored-key who table key (%table-delete!))
    (< (hash-table-size table) size)))

;; Removes the key, and tells whether it was there.
(define (%discard! who table key)
  (let ((found? (%table-try-delete! table key %needs-library)))
    (if (eq? found? %needs-library) (%custom-discard! who table key) found?)))

(define (%has-key? who table key)
  (not (eq? (%lookup who table key %absent) %absent)))

(define (%lookup-or-fail who table key)
  (let ((value (%lookup who table key %absent)))
    (if (eq? value %absent) (%error who "the table has no key" key) value)))

(define (%call-failure who failure)
  (if (procedure? failure)
      (failure)
      (%expected who "a procedure to call for a missing key" failure)))

(define (%lookup-or-call who table key failure)
  (let ((value (%lookup who table key %absent)))
    (if (eq? value %absent) (%call-failure who failure) value)))

(define (%lookup-and-call who table key failure success)
  (let ((value (%lookup who table key %absent)))
    (if (eq? value %absent) (%call-failure who failure) (success value))))

(define (%update-with-default! who table key proc default)
  (%store! who table key (proc (%lookup who table key default))))

(define (%intern! who table key failure)
  (%lookup-or-call who table key
                   (lambda ()
                     (let ((value (%call-failure who failure)))
                       (%store! who table key value)
                       value))))

;; Walks go over a snapshot, so the procedure may change the table.
(define (%table-entries who table)
  (%check-table who table)
  (hash-table->alist table))

(define (%table-walk who table proc)
  (for-each (lambda (entry) (proc (car entry) (cdr entry))) (%table-entries who table)))

(define (%table-fold who table combine seed)
  (fold (lambda (entry result) (combine (car entry) (cdr entry) result))
        seed
        (%table-entries who table)))

(define (%table-map->list who table proc)
  (map (lambda (entry) (proc (car entry) (cdr entry))) (%table-entries who table)))

;; The first true result of `(test key value)`, or #f. It takes no snapshot, so it costs only the
;; entries that it visits.
(define (%table-any table test)
  (let next ((position (%table-next table 0)))
    (and position
         (or (test (%table-key table position) (%table-value table position))
             (next (%table-next table (+ position 1)))))))

;; Folds `(combine key value result)` over operands that are keys and values by turns.
(define (%fold-keys-and-values who combine seed operands)
  (let next ((rest operands) (result seed))
    (cond ((null? rest) result)
          ((null? (cdr rest)) (%error who "there is no value for the key" (car rest)))
          (else (next (cddr rest) (combine (car rest) (cadr rest) result))))))
