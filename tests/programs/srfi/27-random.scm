; SRFI 27: sources of random numbers.
(import (scheme base) (scheme write) (srfi 1) (srfi 27))
(include "../r7rs/examples.inc")

(define (draws source)
  (let ((draw (random-source-make-integers source)))
    (list-tabulate 8 (lambda (index) (draw 1000000)))))

(define (seeded i j)
  (let ((source (make-random-source))) (random-source-pseudo-randomize! source i j) source))

(define (always? test draw) (every test (list-tabulate 200 (lambda (index) (draw)))))

(examples
 (map random-source? (list default-random-source (make-random-source) 1)) => (#t #t #f)
 (always? (lambda (n) (and (memv n '(0 1 2)) #t)) (lambda () (random-integer 3))) => #t
 (always? (lambda (x) (and (inexact? x) (< 0 x 1))) random-real) => #t
 (always? (lambda (x) (< 0 x 1)) (random-source-make-reals (make-random-source))) => #t
 (always? (lambda (x) (and (exact? x) (< 0 x 1))) (random-source-make-reals (seeded 1 1) 1/3)) => #t
 (< (expt 10 20) ((random-source-make-integers (seeded 1 1)) (expt 10 40)) (expt 10 40)) => #t
 (equal? (draws (make-random-source)) (draws (make-random-source))) => #t
 (map (lambda (other) (equal? (draws (seeded 1 2)) (draws other))) (list (seeded 1 2) (seeded 2 1)))
 => (#t #f)
 (let* ((source (seeded 3 4)) (state (random-source-state-ref source)) (earlier (draws source)))
   (random-source-state-set! source state)
   (equal? earlier (draws source)))
 => #t
 (let ((source (make-random-source)))
   (random-source-randomize! source)
   (equal? (draws source) (draws (make-random-source))))
 => #f)

(misuses
 (random-integer 0) (random-integer 1.5) (random-source-state-ref 1) (random-source-randomize! 1)
 (random-source-state-set! (make-random-source) #u8(1)) (random-source-make-integers 1)
 (random-source-pseudo-randomize! (make-random-source) -1 0)
 (random-source-make-reals (make-random-source) 2))

(display "done\n")
