;; Persistent hash tries, which hold the entries of SRFI 146's hashmaps.
;;
;; A trie is #f if it is empty, a chain of leaves that have one hash, or a vector of 16 tries,
;; indexed by the next four bits of the hash from the low end. A vector holds at least two hashes.

(define-record-type %leaf
  (%make-leaf code key value next)
  %leaf?
  (code %leaf-code)
  (key %leaf-key)
  (value %leaf-value)
  (next %leaf-next))

(define (%trie-lookup same? trie code key)
  (let descend ((trie trie) (path code))
    (if (vector? trie)
        (descend (vector-ref trie (bitwise-and path 15)) (arithmetic-shift path -4))
        (and trie
             (= (%leaf-code trie) code)
             (let next ((leaf trie))
               (and leaf (if (same? key (%leaf-key leaf)) leaf (next (%leaf-next leaf)))))))))

;; A copy of the trie in which the chain for `code`, perhaps #f, is replaced by `(change chain)`.
(define (%trie-change trie code change)
  (let descend ((trie trie) (shift 0))
    (define (slot code) (bitwise-and (arithmetic-shift code shift) 15))
    (define (change-within! branch)
      (let ((child (descend (vector-ref branch (slot code)) (- shift 4))))
        (vector-set! branch (slot code) child)
        (if (vector? child) branch (%trie-contracted branch))))
    (cond ((vector? trie) (change-within! (vector-copy trie)))
          ((or (not trie) (= (%leaf-code trie) code)) (change trie))
          (else (let ((branch (make-vector 16 #f)))
                  (vector-set! branch (slot (%leaf-code trie)) trie)
                  (change-within! branch))))))

;; The vector, or what it holds if that is at most one chain.
(define (%trie-contracted branch)
  (let next ((index 0) (only #f))
    (if (= index 16)
        only
        (let ((child (vector-ref branch index)))
          (cond ((not child) (next (+ index 1) only))
                ((or only (vector? child)) branch)
                (else (next (+ index 1) child)))))))

(define (%chain-without unwanted chain)
  (cond ((not unwanted) chain)
        ((eq? chain unwanted) (%leaf-next chain))
        (else (%make-leaf (%leaf-code chain) (%leaf-key chain) (%leaf-value chain)
                          (%chain-without unwanted (%leaf-next chain))))))

(define (%trie-fold combine seed trie)
  (let visit ((result seed) (trie trie))
    (cond ((not trie) result)
          ((vector? trie) (vector-fold visit result trie))
          (else (visit (combine (%leaf-key trie) (%leaf-value trie) result) (%leaf-next trie))))))

;; The first leaf that satisfies `(wanted? key value)`, or #f.
(define (%trie-find wanted? trie)
  (let visit ((trie trie))
    (cond ((not trie) #f)
          ((vector? trie) (vector-any visit trie))
          ((wanted? (%leaf-key trie) (%leaf-value trie)) trie)
          (else (visit (%leaf-next trie))))))
