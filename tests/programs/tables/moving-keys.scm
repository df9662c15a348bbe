(include "../numbers/checks.inc")

;; Keys hashed by address are added, deleted and sought while the collector moves them.
(define-record-type token (make-token) token?)

(define (mistakes equivalence wrap size)
  (let ((table (make-hash-table equivalence))
        (keys (make-vector size)))
    (define (key index) (wrap (vector-ref keys index)))
    (define (deleted? index) (and (< index (quotient size 2)) (odd? index)))
    (define (wrong? table index)
      (not (eqv? (hash-table-ref/default table (key index) #f) (and (not (deleted? index)) index))))
    (do ((index 0 (+ index 1))) ((= index size))
      (vector-set! keys index (if (zero? (remainder index 5)) index (make-token)))
      (hash-table-set! table (key index) index)
      (make-vector 3000)
      (when (deleted? (quotient index 2)) (hash-table-delete! table (key (quotient index 2)))))
    (let ((copy (hash-table-copy table)))
      (filter (lambda (index) (or (wrong? table index) (wrong? copy index))) (iota size)))))

(same
 ((mistakes eq? values 600) ())
 ((mistakes equal? (lambda (key) (list "wrapped" key)) 600) ()))

(display "done\n")
