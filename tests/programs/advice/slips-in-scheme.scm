(define (sq x) (* x x))
(define (g x) ((+ x 1)))
(display sq(3))
(define (good fold) (fold + 1))
; compile: --deny-warnings
; exit: 65
; stderr: :2:16: warning[SX10]: `(+ x 1)` is called, but it is not a procedure; did you mean `(+ x 1)`?
; stderr: :3:13: warning[SX10]: `3` is called, but it is not a procedure; did you mean `(sq 3)`?
