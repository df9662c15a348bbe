;;; Generators.
(define-library (srfi 121)
  (export bytevector->generator gappend gcombine gcons* gdelete gdelete-neighbor-dups gdrop
          gdrop-while generator generator->list generator->reverse-list generator->string
          generator->vector generator->vector! generator-any generator-count generator-every
          generator-find generator-fold generator-for-each generator-unfold gfilter gindex gremove
          gselect gtake gtake-while list->generator make-coroutine-generator make-for-each-generator
          make-iota-generator make-range-generator make-unfold-generator reverse-vector->generator
          string->generator vector->generator))

;;; Generators and accumulators.
(define-library (srfi 158)
  (export bytevector-accumulator bytevector-accumulator! circular-generator count-accumulator
          generator-map->list gflatten ggroup gmap gmerge gstate-filter list-accumulator
          make-accumulator product-accumulator reverse-list-accumulator reverse-vector-accumulator
          string-accumulator sum-accumulator vector-accumulator vector-accumulator!)
  (re-export (srfi 121)))

;;; Generators and accumulators: SRFI 158.
(define-library (scheme generator) (re-export (srfi 158)))
