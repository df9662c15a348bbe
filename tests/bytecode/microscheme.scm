; lang: microscheme
(define x 1 2)
(display (begin (define x (+ x 1)) x))
(display x)
(newline)
