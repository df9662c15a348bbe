;; The loop inside a bundled procedure goes by that procedure's name, inlined or not.
; exit: 70
; stderr: in invert
; stderr: in map
(define (invert x) (/ 1 x))
(display (map invert '(1 2 0)))
