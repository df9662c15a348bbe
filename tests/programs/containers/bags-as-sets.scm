; SRFI 113: while no element is repeated, a bag must pass the examples of a set.
(import (scheme base) (scheme write) (scheme comparator)
        (rename (only (scheme set)
                  bag bag->list bag-adjoin bag-adjoin! bag-any? bag-comparator bag-contains?
                  bag-copy bag-count bag-delete bag-delete! bag-delete-all bag-delete-all!
                  bag-difference bag-difference! bag-disjoint? bag-element-comparator bag-empty?
                  bag-every? bag-filter bag-filter! bag-find bag-fold bag-for-each bag-intersection
                  bag-intersection! bag-map bag-member bag-partition bag-partition! bag-remove
                  bag-remove! bag-replace bag-replace! bag-search! bag-size bag-unfold bag-union
                  bag-union! bag-xor bag-xor! bag<=? bag<? bag=? bag>=? bag>? bag? list->bag
                  list->bag!)
          (bag set) (bag->list set->list) (bag-adjoin set-adjoin) (bag-adjoin! set-adjoin!)
          (bag-any? set-any?) (bag-comparator set-comparator) (bag-contains? set-contains?)
          (bag-copy set-copy) (bag-count set-count) (bag-delete set-delete)
          (bag-delete! set-delete!) (bag-delete-all set-delete-all)
          (bag-delete-all! set-delete-all!) (bag-difference set-difference)
          (bag-difference! set-difference!) (bag-disjoint? set-disjoint?)
          (bag-element-comparator set-element-comparator) (bag-empty? set-empty?)
          (bag-every? set-every?) (bag-filter set-filter) (bag-filter! set-filter!)
          (bag-find set-find) (bag-fold set-fold) (bag-for-each set-for-each)
          (bag-intersection set-intersection) (bag-intersection! set-intersection!)
          (bag-map set-map) (bag-member set-member) (bag-partition set-partition)
          (bag-partition! set-partition!) (bag-remove set-remove) (bag-remove! set-remove!)
          (bag-replace set-replace) (bag-replace! set-replace!) (bag-search! set-search!)
          (bag-size set-size) (bag-unfold set-unfold) (bag-union set-union) (bag-union! set-union!)
          (bag-xor set-xor) (bag-xor! set-xor!) (bag<=? set<=?) (bag<? set<?) (bag=? set=?)
          (bag>=? set>=?) (bag>? set>?) (bag? set?) (list->bag list->set) (list->bag! list->set!)))
(include "../r7rs/examples.inc" "set-examples.inc")
