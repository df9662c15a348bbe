;; SRFI 146: hashmaps, as the operations that `common.scm` builds on.

(define-record-type %hashmap
  (%make-hashmap comparator hasher trie size)
  %hashmap?
  (comparator %hashmap-comparator)
  (hasher %hashmap-hasher)
  (trie %hashmap-trie)
  (size %hashmap-size))

(define (%empty-hashmap who comparator)
  (comparator-register-default! hashmap-comparator)
  (%make-hashmap comparator (%comparator-hasher who comparator) #f 0))

(define (%hashmap-code who table key)
  (bitwise-and (%checked-hash who ((%hashmap-hasher table) key)) #xfffffffffffffff))

(define (%hashmap-leaf table code key)
  (%trie-lookup (%comparator-same (%hashmap-comparator table)) (%hashmap-trie table) code key))

(define (%hashmap-entry who table key) (%hashmap-leaf table (%hashmap-code who table key) key))
(define (%hashmap-entry-key leaf) (%leaf-key leaf))
(define (%hashmap-entry-value leaf) (%leaf-value leaf))

(define (%hashmap-change table code growth change)
  (%make-hashmap (%hashmap-comparator table)
                 (%hashmap-hasher table)
                 (%trie-change (%hashmap-trie table) code change)
                 (+ (%hashmap-size table) growth)))

(define (%hashmap-insert who table key value)
  (let* ((code (%hashmap-code who table key)) (old (%hashmap-leaf table code key)))
    (%hashmap-change table code (if old 0 1)
                     (lambda (chain) (%make-leaf code key value (%chain-without old chain))))))

(define (%hashmap-without who table key)
  (let ((old (%hashmap-entry who table key)))
    (if old
        (%hashmap-change table (%leaf-code old) -1 (lambda (chain) (%chain-without old chain)))
        table)))

(define (%hashmap-fold-entries combine seed table) (%trie-fold combine seed (%hashmap-trie table)))

(define (%hashmap-find-entry wanted? table) (%trie-find wanted? (%hashmap-trie table)))

(define (%hashmap-filter-entries who keep? table)
  (%hashmap-fold-entries (lambda (key value kept)
                           (if (keep? key value) kept (%hashmap-without who kept key)))
                         table
                         table))

;;; `(make-hashmap-comparator comparator)`: a comparator of hashmaps, which compares their values
;;; with `comparator`. It hashes their keys.
(define (make-hashmap-comparator comparator)
  (%check-comparator 'make-hashmap-comparator comparator)
  (make-comparator hashmap?
                   (lambda (left right) (hashmap=? comparator left right))
                   #f
                   (lambda (table)
                     (hashmap-fold (lambda (key value sum)
                                     (+ sum (%hash-onto 0 (%hashmap-code 'hashmap table key))))
                                   0
                                   table))))
