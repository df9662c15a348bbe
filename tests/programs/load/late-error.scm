; What follows an `eval` is compiled when it is reached, so a fault there is first a warning.
; exit: 65
; stderr: late-error.scm:6:1
(display "before")
(eval '(define x 1))
(if)
