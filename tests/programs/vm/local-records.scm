;; A record type that is defined in a procedure is new at each call, and its uses are still checked.
(define (failure thunk) (guard (problem (#t (error-object-message problem))) (thunk)))

(define (new-type)
  (define-record-type cell (make-cell value) cell? (value cell-value set-cell-value!))
  (list make-cell cell? cell-value set-cell-value!))

(let-values (((make is? get set) (apply values (new-type)))
             ((other-make other-is? other-get other-set) (apply values (new-type))))
  (let ((cell (make 1)))
    (set cell (list 2))
    (write-line (list (get cell) (is? cell) (other-is? cell) (is? (other-make 1)) (is? 5)))
    (write-line (failure (lambda () (other-get cell))))
    (write-line (failure (lambda () (other-set cell 3))))
    (write-line (get cell))))

(define (sum-of-chain length)
  (define-record-type end (make-end) end?)
  (define-record-type link (make-link a b c next) link? (a a) (b b) (c c set-c!) (next next))
  (let ((chain (fold (lambda (i chain) (make-link i (* 2 i) #f chain)) (make-end) (iota length 1))))
    (do ((link chain (next link))) ((not (link? link))) (set-c! link (list 1)))
    (do ((link chain (next link)) (sum 0 (+ sum (a link) (b link) (car (c link)))))
        ((end? link) sum))))
(write-line (map sum-of-chain '(0 100)))
