;; Multiple values. Several values travel as one tuple, so library code passes them on by keeping
;; a result in a variable and returning it.

;;; `(call-with-values producer consumer)`: calls `consumer` on the values of `(producer)`.
(define (call-with-values producer consumer)
  (apply consumer (%values->list (producer))))
