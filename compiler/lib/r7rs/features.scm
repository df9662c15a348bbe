;; What this implementation offers, from the expander's own list.

;;; `(features)`: a list of the feature identifiers that `cond-expand` takes as true.
(define (features) (list-copy (%features)))
