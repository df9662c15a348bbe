; Section 6.12: environments and evaluation.
(import (scheme base) (scheme write) (scheme eval) (scheme repl)
        (only (scheme r5rs) exact->inexact inexact->exact null-environment
              scheme-report-environment))
(include "examples.inc")

(define base (environment '(scheme base)))
(define own 'top-level)

(examples
 (eval '(let ((x 6)) (* x 7)) base) => 42
 (eval '(values 1 2) base) gives (1 2)
 ((eval '(lambda (f) (f 2)) base) -) => -2
 (eval '(b:car '(1))
       (environment '(prefix (only (scheme base) car) b:) '(only (scheme base) quote)))
 => 1
 (eval '(char-upcase #\a) base) fails "char-upcase"
 (eval 'own base) fails "own"
 (eval '(if) base) fails "if"
 (environment '(no such library)) fails "(no such library)"
 (eval 'own (interaction-environment)) => top-level
 (begin (eval '(define added 1) (interaction-environment))
        (eval '(+ added 1) (interaction-environment)))
 => 2
 (eval '(exact->inexact 1/2) (scheme-report-environment 5)) => 0.5
 (eval '(let ((x 'a)) (cond (#f 1) (else x))) (null-environment 5)) => a
 (eval 'car (null-environment 5)) fails "car"
 (list (exact->inexact 1/4) (inexact->exact 0.25)) => (0.25 1/4))

(misuses (eval 1 2) (scheme-report-environment 4) (null-environment 7) (exact->inexact 'a)
         (inexact->exact "1"))

(display "done\n")
