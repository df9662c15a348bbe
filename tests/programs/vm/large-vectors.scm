;; A vector too large to move keeps what it is filled with, and what is stored in it later.
; skip: stress
(define (churn) (do ((i 0 (+ i 1))) ((= i 400)) (set! garbage (make-vector 1000 i))))
(define garbage #f)
(define filled (make-vector 100000 (list 1 2)))
(define stored (make-vector 100000 0))
(vector-set! stored 99999 (list 3 4))
(define converted (list->vector (map list (iota 20000))))
(churn)
(write-line (map vector-ref (list filled stored converted) '(99999 99999 19999)))
