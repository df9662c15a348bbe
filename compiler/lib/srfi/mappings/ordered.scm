;; SRFI 146: mappings, as the operations that `common.scm` builds on, and those that need an order.

(define-record-type %mapping
  (%make-mapping comparator tree)
  %mapping?
  (comparator %mapping-comparator)
  (tree %mapping-tree))

(define (%empty-mapping who comparator)
  (%checked-compare who comparator)
  (comparator-register-default! mapping-comparator)
  (%make-mapping comparator #f))

(define (%mapping-with table tree) (%make-mapping (%mapping-comparator table) tree))
(define (%mapping-compare table) (%comparator-compare (%mapping-comparator table)))
(define (%mapping-size table) (%tree-size (%mapping-tree table)))

(define (%mapping-entry who table key)
  (%tree-lookup (%mapping-compare table) (%mapping-tree table) key))
(define (%mapping-entry-key node) (%tree-key node))
(define (%mapping-entry-value node) (%tree-value node))

(define (%mapping-insert who table key value)
  (%mapping-with table (%tree-insert (%mapping-compare table) (%mapping-tree table) key value)))

(define (%mapping-without who table key)
  (%mapping-with table (%tree-delete (%mapping-compare table) (%mapping-tree table) key)))

(define (%mapping-fold-entries combine seed table)
  (%tree-fold %tree-left %tree-right combine seed (%mapping-tree table)))

(define (%mapping-find-entry wanted? table) (%tree-find wanted? (%mapping-tree table)))

(define (%mapping-filter-entries who keep? table)
  (%mapping-with table (%tree-filter keep? (%mapping-tree table))))

(define (%checked-tree who table) (%mapping-tree (%checked-mapping who table)))

;;; `(mapping/ordered comparator key value ...)`: the same as `mapping`.
(define (mapping/ordered comparator . operands)
  (%mapping-adjoin 'mapping/ordered (%empty-mapping 'mapping/ordered comparator) operands))

;;; `(mapping-unfold/ordered stop? mapper successor seed comparator)`: the same as `mapping-unfold`.
(define (mapping-unfold/ordered stop? mapper successor seed comparator)
  (%mapping-unfold 'mapping-unfold/ordered stop? mapper successor seed comparator))

;;; `(alist->mapping/ordered comparator alist)`: the same as `alist->mapping`.
(define (alist->mapping/ordered comparator entries)
  (%mapping-adjoin-alist 'alist->mapping/ordered
                         (%empty-mapping 'alist->mapping/ordered comparator)
                         entries))

;;; `(alist->mapping/ordered! mapping alist)`: the same as `alist->mapping!`.
(define (alist->mapping/ordered! table entries)
  (%mapping-adjoin-alist 'alist->mapping/ordered! table entries))

(define (%mapping-end who side table)
  (%tree-outermost side (or (%checked-tree who table) (%error who "the mapping is empty"))))

;;; `(mapping-min-key mapping)`: the least key.
(define (mapping-min-key table) (%tree-key (%mapping-end 'mapping-min-key %tree-left table)))

;;; `(mapping-max-key mapping)`: the greatest key.
(define (mapping-max-key table) (%tree-key (%mapping-end 'mapping-max-key %tree-right table)))

;;; `(mapping-min-value mapping)`: the value of the least key.
(define (mapping-min-value table) (%tree-value (%mapping-end 'mapping-min-value %tree-left table)))

;;; `(mapping-max-value mapping)`: the value of the greatest key.
(define (mapping-max-value table) (%tree-value (%mapping-end 'mapping-max-value %tree-right table)))

;;; `(mapping-min-entry mapping)`: two values, the least key and its value.
(define (mapping-min-entry table)
  (%mapping-key+value (%mapping-end 'mapping-min-entry %tree-left table)))

;;; `(mapping-max-entry mapping)`: two values, the greatest key and its value.
(define (mapping-max-entry table)
  (%mapping-key+value (%mapping-end 'mapping-max-entry %tree-right table)))

;; A predicate on keys: whether their order relative to `bound` is `related?` to zero.
(define (%keys-beside table related? bound)
  (let ((compare (%mapping-compare table)))
    (lambda (key) (related? (compare key bound) 0))))

(define (%mapping-neighbour who table related? toward away bound failure)
  (let* ((tree (%checked-tree who table)) (candidate? (%keys-beside table related? bound)))
    (let descend ((tree tree) (best #f))
      (cond ((not tree) (if best (%tree-key best) (%call-failure who failure)))
            ((candidate? (%tree-key tree)) (descend (toward tree) tree))
            (else (descend (away tree) best))))))

;;; `(mapping-key-predecessor mapping obj failure)`: the greatest key before `obj`, or else the
;;; result of `failure`.
(define (mapping-key-predecessor table bound failure)
  (%mapping-neighbour 'mapping-key-predecessor table < %tree-right %tree-left bound failure))

;;; `(mapping-key-successor mapping obj failure)`: the least key after `obj`, or else the result of
;;; `failure`.
(define (mapping-key-successor table bound failure)
  (%mapping-neighbour 'mapping-key-successor table > %tree-left %tree-right bound failure))

(define (%mapping-range who select related? table bound)
  (let ((tree (%checked-tree who table)))
    (%mapping-with table (select (%keys-beside table related? bound) tree))))

(define (%mapping-only who table key)
  (let ((node (%mapping-entry who (%checked-mapping who table) key)))
    (%mapping-with table (and node (%tree-between node #f #f)))))

;;; `(mapping-range= mapping obj)`: the entries whose key is the same as `obj`.
(define (mapping-range= table bound) (%mapping-only 'mapping-range= table bound))

;;; `(mapping-range=! mapping obj)`: the same as `mapping-range=`.
(define (mapping-range=! table bound) (%mapping-only 'mapping-range=! table bound))

;;; `(mapping-range< mapping obj)`: the entries whose key comes before `obj`.
(define (mapping-range< table bound) (%mapping-range 'mapping-range< %tree-prefix < table bound))

;;; `(mapping-range<! mapping obj)`: the same as `mapping-range<`.
(define (mapping-range<! table bound) (%mapping-range 'mapping-range<! %tree-prefix < table bound))

;;; `(mapping-range<= mapping obj)`: the entries whose key does not come after `obj`.
(define (mapping-range<= table bound) (%mapping-range 'mapping-range<= %tree-prefix <= table bound))

;;; `(mapping-range<=! mapping obj)`: the same as `mapping-range<=`.
(define (mapping-range<=! table bound)
  (%mapping-range 'mapping-range<=! %tree-prefix <= table bound))

;;; `(mapping-range> mapping obj)`: the entries whose key comes after `obj`.
(define (mapping-range> table bound) (%mapping-range 'mapping-range> %tree-suffix > table bound))

;;; `(mapping-range>! mapping obj)`: the same as `mapping-range>`.
(define (mapping-range>! table bound) (%mapping-range 'mapping-range>! %tree-suffix > table bound))

;;; `(mapping-range>= mapping obj)`: the entries whose key does not come before `obj`.
(define (mapping-range>= table bound) (%mapping-range 'mapping-range>= %tree-suffix >= table bound))

;;; `(mapping-range>=! mapping obj)`: the same as `mapping-range>=`.
(define (mapping-range>=! table bound)
  (%mapping-range 'mapping-range>=! %tree-suffix >= table bound))

(define (%mapping-split who table bound)
  (%checked-mapping who table)
  (values (mapping-range< table bound) (mapping-range<= table bound) (mapping-range= table bound)
          (mapping-range>= table bound) (mapping-range> table bound)))

;;; `(mapping-split mapping obj)`: five values, the ranges `<`, `<=`, `=`, `>=` and `>`.
(define (mapping-split table bound) (%mapping-split 'mapping-split table bound))

;;; `(mapping-split! mapping obj)`: the same as `mapping-split`.
(define (mapping-split! table bound) (%mapping-split 'mapping-split! table bound))

(define (%mapping-catenate who comparator lower key value upper)
  (let ((less? (%checked-less who comparator))
        (left (%checked-tree who lower))
        (right (%checked-tree who upper)))
    (unless (and (or (not left) (less? (mapping-max-key lower) key))
                 (or (not right) (less? key (mapping-min-key upper))))
      (%expected who "a key that lies between the two mappings" key))
    (%make-mapping comparator (%tree-join (%tree-node key value #f #f) left right))))

;;; `(mapping-catenate comparator mapping1 key value mapping2)`: one mapping of all these entries,
;;; whose keys must be in order.
(define (mapping-catenate comparator lower key value upper)
  (%mapping-catenate 'mapping-catenate comparator lower key value upper))

;;; `(mapping-catenate! [comparator] mapping1 key value mapping2)`: the same as `mapping-catenate`.
(define mapping-catenate!
  (case-lambda
    ((lower key value upper)
     (mapping-catenate! (%mapping-comparator (%checked-mapping 'mapping-catenate! lower))
                        lower key value upper))
    ((comparator lower key value upper)
     (%mapping-catenate 'mapping-catenate! comparator lower key value upper))))

;;; `(mapping-map/monotone proc comparator mapping)`: the same as `mapping-map`.
(define (mapping-map/monotone proc comparator table)
  (%mapping-map 'mapping-map/monotone proc comparator table))

;;; `(mapping-map/monotone! proc comparator mapping)`: the same as `mapping-map`.
(define (mapping-map/monotone! proc comparator table)
  (%mapping-map 'mapping-map/monotone! proc comparator table))

;;; `(mapping-fold/reverse kons knil mapping)`: like `mapping-fold`, from the greatest key down.
(define (mapping-fold/reverse combine seed table)
  (%tree-fold %tree-right %tree-left combine seed (%checked-tree 'mapping-fold/reverse table)))

;;; `(make-mapping-comparator comparator)`: a comparator of mappings, by their entries in order. It
;;; compares values with `comparator`, and hashes keys.
(define (make-mapping-comparator comparator)
  (define (less? left right)
    (let ((entries (make-pair-comparator (mapping-key-comparator left) comparator)))
      (<? (make-list-comparator entries list? null? car cdr)
          (mapping->alist left)
          (mapping->alist right))))
  (%check-comparator 'make-mapping-comparator comparator)
  (make-comparator mapping?
                   (lambda (left right) (mapping=? comparator left right))
                   (and (comparator-ordered? comparator) less?)
                   (lambda (table)
                     (let* ((keys (mapping-key-comparator table))
                            (hasher (or (%comparator-hash keys) (lambda (key) 0))))
                       (mapping-fold (lambda (key value code) (%hash-onto code (hasher key)))
                                     1
                                     table)))))
