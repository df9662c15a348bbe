;; For each @ in: u8 s8 u16 s16 u32 s32 u64 s64 f32 f64 c64 c128

;; What SRFI 4 has for one type.
(define-library (srfi 4 @)
  (export make-@vector @vector @vector? @vector-length @vector-ref @vector-set! @vector->list
          list->@vector))

;; What the base library of SRFI 160 has for one type.
(define-library (srfi 160 base @) (export @?) (re-export (srfi 4 @)))

;;; Numeric vectors of the type `@`.
(define-library (srfi 160 @)
  (export @vector->vector @vector-any @vector-append @vector-append-subvectors @vector-comparator
          @vector-concatenate @vector-copy @vector-copy! @vector-count @vector-cumulate @vector-drop
          @vector-drop-right @vector-drop-while @vector-drop-while-right @vector-empty?
          @vector-every @vector-fill! @vector-filter @vector-fold @vector-fold-right
          @vector-for-each @vector-index @vector-index-right @vector-map @vector-map!
          @vector-partition @vector-remove @vector-reverse! @vector-reverse-copy
          @vector-reverse-copy! @vector-segment @vector-skip @vector-skip-right @vector-swap!
          @vector-take @vector-take-right @vector-take-while @vector-take-while-right @vector-unfold
          @vector-unfold! @vector-unfold-right @vector-unfold-right! @vector= make-@vector-generator
          reverse-@vector->list reverse-list->@vector vector->@vector write-@vector)
  (re-export (srfi 160 base @)))

;;; Numeric vectors of the type `@`: SRFI 160.
(define-library (scheme vector @) (re-export (srfi 160 @)))
