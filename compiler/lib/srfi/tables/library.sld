;;; Hash tables.
(define-library (srfi 69)
  (export alist->hash-table hash hash-by-identity hash-table->alist hash-table-copy
          hash-table-delete! hash-table-equivalence-function hash-table-exists? hash-table-fold
          hash-table-hash-function hash-table-keys hash-table-merge! hash-table-ref
          hash-table-ref/default hash-table-set! hash-table-size hash-table-update!
          hash-table-update!/default hash-table-values hash-table-walk hash-table? make-hash-table
          string-ci-hash string-hash))

;;; Hash tables with comparators.
(define-library (srfi 125)
  (export hash-table hash-table-contains? %srfi-125:hash-table-copy hash-table-count
          hash-table-difference! hash-table-empty-copy hash-table-empty? hash-table-entries
          hash-table-find hash-table-for-each hash-table-intern! hash-table-intersection!
          hash-table-map hash-table-map! hash-table-map->list %srfi-125:hash-table-merge!
          hash-table-pop! hash-table-prune! hash-table-unfold hash-table-union! hash-table-xor!
          hash-table=? hash-table-clear! hash-table-mutable?)
  (re-export (srfi 69)))

;;; Hash tables: SRFI 125.
(define-library (scheme hash-table) (re-export (srfi 125)))

;;; Hashtables.
(define-library (rnrs hashtables)
  (export (rename hash equal-hash) (rename hash-table? hashtable?) hashtable-clear!
          hashtable-contains? hashtable-copy hashtable-delete! hashtable-entries
          hashtable-equivalence-function hashtable-hash-function hashtable-keys hashtable-mutable?
          hashtable-ref hashtable-set! hashtable-size hashtable-update! make-eq-hashtable
          make-eqv-hashtable make-hashtable string-ci-hash string-hash symbol-hash))

;;; MIT Scheme's hash tables.
(define-library (microlisp mit tables)
  (export hash-table-clean! hash-table-constructor hash-table/get hash-table/put! hash-table/remove!
          make-equal-hash-table make-string-hash-table make-strong-eqv-hash-table char-hash
          hash-table-clear! hash-table-contains? hash-table-count hash-table-empty?
          hash-table-for-each hash-table-intern! hash-table-prune! hash-table-empty-copy
          hash-table-union! hash-table-intersection! hash-table-difference! symbol-hash
          (rename hash-by-identity eq-hash) (rename hash-by-identity eqv-hash)
          (rename hash equal-hash) (rename hash-table-size hash-table/count)
          (rename hash-table-clear! hash-table/clear!) (rename hash-table-clean! hash-table/clean!)
          (rename hash-table-keys hash-table/key-list)
          (rename hash-table-values hash-table/datum-list)
          (rename hash-table-intern! hash-table-ref!)
          (rename make-eq-hashtable make-strong-eq-hash-table)
          (rename make-eq-hashtable make-key-weak-eq-hash-table)
          (rename make-eq-hashtable make-eq-hash-table)
          (rename make-strong-eqv-hash-table make-key-weak-eqv-hash-table)
          (rename make-strong-eqv-hash-table make-eqv-hash-table))
  (re-export (srfi 69)))

;;; Chez Scheme's additions to hashtables.
(define-library (microlisp chez tables)
  (export eq-hashtable? %chez:hash-table-map hashtable-cells hashtable-values %chez:make-hash-table
          hash-table? hash-table-for-each (rename hashtable-ref get-hash-table)
          (rename hashtable-set! put-hash-table!) (rename hashtable-delete! remove-hash-table!)
          (rename make-eq-hashtable make-weak-eq-hashtable)
          (rename make-eqv-hashtable make-weak-eqv-hashtable)
          (rename hashtable-ref eq-hashtable-ref) (rename hashtable-set! eq-hashtable-set!)
          (rename hashtable-contains? eq-hashtable-contains?)
          (rename hashtable-delete! eq-hashtable-delete!)
          (rename hashtable-update! eq-hashtable-update!)
          (rename hashtable-ref symbol-hashtable-ref) (rename hashtable-set! symbol-hashtable-set!)
          (rename hashtable-contains? symbol-hashtable-contains?)
          (rename hashtable-delete! symbol-hashtable-delete!)
          (rename hashtable-update! symbol-hashtable-update!)))
