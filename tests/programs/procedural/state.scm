; Each use is expanded once, in the order of the text.
(define-syntax next (let ((count 0)) (lambda (form) (set! count (+ count 1)) count)))
(define (first) (next))
(write (next))
(write next)
(define (second) (next))
(write (list (first) (first) (second)))
(newline)
