; A program may redefine any name, and the library goes on using its own.
(define (stream-car items) (car items))
(define (stream-cdr items) (force (cdr items)))
(define (reverse items) 'mine)
(define (fold . operands) 'mine)
(define (from n) (cons-stream n (from (+ n 1))))
(write-line (stream-car (stream-cdr (stream-map square (from 2)))))
(write-line (call-with-values (lambda () (partition odd? '(1 2 3))) list))
(write-line (list (reverse '(1 2)) (fold + 0 '(1)) (delete-duplicates '(1 1 2))))
