; lang: pieces
(declare (special x))
(define x 1)
(define (show) x)
(let ((x 2)) (eval '(list x (let ((x 3)) (show)) t) (interaction-environment)))
