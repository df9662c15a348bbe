; SRFI 146: mappings with hashed keys, which must pass the examples of those with ordered keys.
(import (scheme base) (scheme write) (srfi 1) (srfi 95) (scheme comparator)
        (rename (scheme mapping hash)
          (alist->hashmap alist->mapping) (alist->hashmap! alist->mapping!) (hashmap mapping)
          (hashmap->alist mapping->alist) (hashmap-adjoin mapping-adjoin)
          (hashmap-adjoin! mapping-adjoin!) (hashmap-any? mapping-any?)
          (hashmap-comparator mapping-comparator) (hashmap-contains? mapping-contains?)
          (hashmap-copy mapping-copy) (hashmap-count mapping-count) (hashmap-delete mapping-delete)
          (hashmap-delete! mapping-delete!) (hashmap-delete-all mapping-delete-all)
          (hashmap-delete-all! mapping-delete-all!) (hashmap-difference mapping-difference)
          (hashmap-difference! mapping-difference!) (hashmap-disjoint? mapping-disjoint?)
          (hashmap-empty? mapping-empty?) (hashmap-entries mapping-entries)
          (hashmap-every? mapping-every?) (hashmap-filter mapping-filter)
          (hashmap-filter! mapping-filter!) (hashmap-find mapping-find) (hashmap-fold mapping-fold)
          (hashmap-for-each mapping-for-each) (hashmap-intern mapping-intern)
          (hashmap-intern! mapping-intern!) (hashmap-intersection mapping-intersection)
          (hashmap-intersection! mapping-intersection!)
          (hashmap-key-comparator mapping-key-comparator) (hashmap-keys mapping-keys)
          (hashmap-map mapping-map) (hashmap-map->list mapping-map->list)
          (hashmap-partition mapping-partition) (hashmap-partition! mapping-partition!)
          (hashmap-pop mapping-pop) (hashmap-pop! mapping-pop!) (hashmap-ref mapping-ref)
          (hashmap-ref/default mapping-ref/default) (hashmap-remove mapping-remove)
          (hashmap-remove! mapping-remove!) (hashmap-replace mapping-replace)
          (hashmap-replace! mapping-replace!) (hashmap-search mapping-search)
          (hashmap-search! mapping-search!) (hashmap-set mapping-set) (hashmap-set! mapping-set!)
          (hashmap-size mapping-size) (hashmap-unfold mapping-unfold) (hashmap-union mapping-union)
          (hashmap-union! mapping-union!) (hashmap-update mapping-update)
          (hashmap-update! mapping-update!) (hashmap-update!/default mapping-update!/default)
          (hashmap-update/default mapping-update/default) (hashmap-values mapping-values)
          (hashmap-xor mapping-xor) (hashmap-xor! mapping-xor!) (hashmap<=? mapping<=?)
          (hashmap<? mapping<?) (hashmap=? mapping=?) (hashmap>=? mapping>=?) (hashmap>? mapping>?)
          (hashmap? mapping?) (make-hashmap-comparator make-mapping-comparator)))
(include "../r7rs/examples.inc" "mapping-examples.inc")

(define (hashing-with hasher) (make-comparator integer? = #f hasher))

;; Keys that are compared by identity are hashed apart, and are found after they change and move.
(define keys (list-tabulate 20 (lambda (index) (vector 0))))
(define by-identity (alist->mapping eq-comparator (map cons keys (iota 20))))
(for-each (lambda (key) (vector-set! key 0 'changed)) keys)
(define-record-type <thing> (thing) thing?)
(examples
 (equal? (map (lambda (key) (mapping-ref by-identity key)) keys) (iota 20)) => #t
 (length (delete-duplicates (list-tabulate 20 (lambda (index) (default-hash (thing)))))) => 20)

;; Hashes that collide, that share their low bits, and that are negative or huge.
(examples
 (agrees-with-model? (hashing-with (lambda (n) (modulo n 7)))) => #t
 (agrees-with-model? (hashing-with (lambda (n) (* (- n 20) (expt 2 (if (odd? n) 12 57)))))) => #t
 (mapping (hashing-with list) 1 1) fails "hashmap: expected the hash procedure to return"
 (mapping (make-comparator #t (lambda (a b) #t) < #f)) fails "hashmap: expected a comparator with a"
 (mapping-size 1) fails "hashmap-size: expected a hashmap")
