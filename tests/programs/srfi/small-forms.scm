(import (except (scheme base) case cond-expand) (scheme write)
        (srfi 0) (srfi 31) (srfi 45) (srfi 87) (srfi 98) (srfi 145))
(define (show x) (write x) (newline))

(show ((rec (depth x) (if (pair? x) (+ 1 (depth (car x))) 0)) '(((1)))))
(show (car (force (cdr (rec ones (cons 1 (delay ones)))))))

(define (countdown n) (lazy (if (= n 0) (eager 'lift-off) (countdown (- n 1)))))
(show (force (countdown 100)))
(show (force (force (eager (delay 'inner)))))

(show (case (* 2 3) ((1) 'one) (else => -)))
(show (cond-expand (r7rs 'yes) (else 'no)))
(show (get-environment-variable "no such variable"))

(show (assume (memv 2 '(1 2)) (car '())))
(show (guard (e (#t (error-object-irritants e))) (assume (< 2 1) "order" 2)))
