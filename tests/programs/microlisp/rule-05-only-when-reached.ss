; `late` could be read early, but is not, so it runs in its turn.
(define (pick early?) (if early? late 0))
(pick #f)
"between"
(define late (let () (display "late\n") (+ later 1)))
(define later (let () (display "later\n") 2))
(pick #t)
