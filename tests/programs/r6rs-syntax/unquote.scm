; The examples follow from section 11.17 of R6RS.
(define (show x) (write x) (newline))
(let ((name 'foo) (names '(a b)))
  (show `(1 (unquote name name) 2 (unquote) 3))
  (show `((unquote-splicing names names) . end))
  (show (equal? ``(x ,,@names) '`(x (unquote a b)))))
