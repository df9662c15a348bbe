(define (twice) (* 2 size))
"before"
(define size (twice))
size
; exit: 70
; stderr: size: its initialiser needs its own value
