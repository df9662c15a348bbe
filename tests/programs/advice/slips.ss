(define (sq x) (* x x))
(define (f x) (x + 1))
(abs sq(3))
(define (g x) ((+ x 1)))
(sq (1 * 2 * 3))
sq(f + 1)
; exit: 65
; stderr: :2:16: error[ML14]: `x` is a parameter, so it cannot be called; did you mean `(+ x 1)`?
; stderr: :3:6: error[ML12]: `sq` is a procedure, so it cannot be used as a value; did you mean `(sq 3)`?
; stderr: :4:16: error[ML14]: a call must start with the name of a procedure; did you mean `(+ x 1)`?
; stderr: :5:6: error[ML14]: a call must start with the name of a procedure; did you mean `(* 1 2 3)`?
; stderr: :6:1: error[ML12]: `sq` is a procedure, so it cannot be used as a value; did you mean `(sq (+ f 1))`?
