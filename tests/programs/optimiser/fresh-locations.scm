; Each return from an initial value or an operand makes fresh locations for the variables that are
; bound after it, and for no others.
(define again #f)
(define (mark) (call/cc (lambda (k) (set! again k) 0)))

(define (three-times thunk)
  (let ((turns 0))
    (display (thunk))
    (set! turns (+ turns 1))
    (if (< turns 3) (again 0) (newline))))

(define (bump a b) (set! a (+ a 1)) a)
(three-times (lambda () (bump 1 (mark))))
(three-times (lambda () ((lambda (a b) (set! a (+ a 1)) a) 1 (mark))))
(three-times (lambda () (do ((a 1) (b (mark))) (#t (set! a (+ a 1)) a))))
(three-times (lambda () (let ((t (mark))) (let* ((a 1) (b (+ t 0))) (set! a (+ a 1)) (+ a b b)))))
(three-times (lambda () (let ((a 1) (b (mark))) (set! a (+ a 1)) a)))
(three-times (lambda () (let-values (((a) 1) ((b) (mark))) (set! a (+ a 1)) a)))
(three-times (lambda () (let* ((a 1) (b (mark))) (set! a (+ a 1)) a)))
