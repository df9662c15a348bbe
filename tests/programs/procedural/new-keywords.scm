; A program may use, for its own variables, names that are keywords of later releases.
(define handlers (list (lambda () (syntax 1 2)) (lambda () with-syntax)))
(define (syntax a b) (+ a b))
(define with-syntax 'mine)
(define (library x) (list x))
(write (list ((car handlers)) ((cadr handlers)) (library '(a))))
(newline)
