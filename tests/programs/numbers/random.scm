(include "checks.inc")

(define (draws seed limit count)
  (let ((source (make-random-source)))
    (random-source-pseudo-randomize! source seed 0)
    (let ((next (random-source-make-integers source)))
      (list-tabulate count (lambda (_) (next limit))))))

;; Each third of the range gets a third of 600 draws, to within five standard deviations.
(define (even-spread? limit)
  (let ((thirds (map (lambda (n) (quotient (* 3 n) limit)) (draws 1 limit 600))))
    (and (every (lambda (third) (<= 0 third 2)) thirds)
         (every (lambda (third) (< 142 (count (lambda (n) (= n third)) thirds) 258)) '(0 1 2)))))

(same
 ((equal? (draws 7 1000 10) (draws 7 1000 10)) #t) ((equal? (draws 7 1000 10) (draws 8 1000 10)) #f)
 ((map even-spread? (list 3 (* 3 (expt 2 58)) (* 3 (expt 2 62)) (expt 10 40))) (#t #t #t #t))
 ((random 1) 0) ((exact-integer? (random 10)) #t) ((< 0 (random-real) 1) #t)
 ((let ((x (random 2.5))) (and (inexact? x) (<= 0 x) (< x 2.5))) #t))

(fails
 ((random 0) "random: expected a positive") ((random +inf.0) "random: expected a positive")
 ((random-integer 2.0) "random-integer: expected a positive exact integer"))

(display "done\n")
