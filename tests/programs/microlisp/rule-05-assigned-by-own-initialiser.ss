(define calls (count))
(define (count) (set! calls 10) 3)
calls
