;; Printing the values of top-level expressions.

(define (%echo result)
  (%echo-each (%values->list result)))

(define (%echo-each results)
  (unless (null? results)
    (unless (eq? (car results) (void))
      (write (car results))
      (newline))
    (%echo-each (cdr results))))
