; An exception that no clause of a guard takes ends the program, and shows where it was raised.
; exit: 70
; stderr: out of range: 7
; stderr: declined-exception-is-reported.scm:6
(import (scheme base))
(define (fail n) (error "out of range:" n))
(guard (c ((string? c) c)) (fail 7))
