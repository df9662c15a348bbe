;;; Vectors, with procedures that are passed the index.
(define-library (srfi 43)
  (export %srfi-43:vector-copy %srfi-43:vector-count %srfi-43:vector-fold %srfi-43:vector-fold-right
          %srfi-43:vector-for-each %srfi-43:vector-map %srfi-43:vector-map! list->vector make-vector
          reverse-list->vector reverse-vector->list vector vector->list vector-any vector-append
          vector-binary-search vector-concatenate vector-copy! vector-empty? vector-every
          vector-fill! vector-index vector-index-right vector-length vector-ref vector-reverse!
          vector-reverse-copy vector-reverse-copy! vector-set! vector-skip vector-skip-right
          vector-swap! vector-unfold vector-unfold-right vector= vector?))
