; lang: pieces
(define (fails? thunk) (guard (problem (else #t)) (thunk) #f))
(map fails? (list (lambda () (apply + '(1 2 3)))
                  (lambda () (apply - '(1)))
                  (lambda () (apply < '(1 2 3)))
                  (lambda () (call/cc (lambda (k) (k 1 2))))
                  (lambda () (apply * '(1 2)))))
