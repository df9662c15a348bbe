; exit: 70
; stderr: match: no pattern fits (1 2)
; stderr: forms.scm:32:
(import (scheme base) (scheme write) (microlisp match))

(define (show x) (write x) (newline))

(show (match '(1 2)
        ((a b) (=> skip) (if (> a b) 'falling (skip)))
        ((a b) (define sum (+ a b)) sum)))
(show ((match-lambda* (() 'none) ((a . more) more)) 1 2 3))
(show (let ((a 'outer)) (match-let (((a b) '(1 2)) (c a)) (list a b c))))
(show (match-let* (((a b) '(1 2)) (#(a) (vector (+ a b)))) a))
(show (match-let sum (((first . rest) '(1 2 3)) (total 0))
        (if (null? rest) (+ first total) (sum rest (+ first total)))))
(show (match-letrec (((even? . odd?) (cons (lambda (n) (or (= n 0) (odd? (- n 1))))
                                           (lambda (n) (and (> n 0) (even? (- n 1)))))))
        (even? 7)))

; A variable that a macro adds to a pattern is not the user's variable of that name.
(define-syntax second-of
  (syntax-rules ()
    ((_ name value) (match value ((x name) name)))))
(show (second-of x '(1 2)))

; The names in the matcher's own code are not captured.
(show (match '((1) 2) (((value) next) (let ((car 0) (item value)) (list item next)))))

; A body is in tail position.
(show (let count ((n 1000)) (match n (0 'done) (_ (count (- n 1))))))

(match '(1 2) ((a) a))
