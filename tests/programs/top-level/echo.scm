; compile: --echo
(define x 1)
(+ x 1)
(begin 'hidden "shown")
(display "")
