(define (never) (no-such-procedure))
(display "ran")
