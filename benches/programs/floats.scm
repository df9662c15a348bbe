;; Floating-point loops: the steps that each point of a grid takes to leave the Mandelbrot set.
(import (scheme base) (scheme write))

(define (escape-time cx cy)
  (let loop ((x 0.0) (y 0.0) (steps 0))
    (let ((xx (* x x)) (yy (* y y)))
      (if (or (= steps 200) (> (+ xx yy) 4.0))
          steps
          (loop (+ (- xx yy) cx) (+ (* 2.0 x y) cy) (+ steps 1))))))

(define (total-time size)
  (let ((step (/ 3.0 size)))
    (do ((row 0 (+ row 1))
         (total 0 (do ((column 0 (+ column 1))
                       (total total (+ total (escape-time (- (* column step) 2.0)
                                                          (- (* row step) 1.5)))))
                      ((= column size) total))))
        ((= row size) total))))

(define result (total-time 320))

(display (if (equal? result 3902044) "ok" result))
(newline)
