;; Large integers and rationals: digits of pi, a factorial, and a harmonic sum.
(import (scheme base) (scheme write))

;; The arc tangent of 1/x, times `unit`.
(define (arc-cotangent x unit)
  (let loop ((power (quotient unit x)) (n 1) (sum 0))
    (if (= power 0)
        sum
        (loop (quotient power (- (* x x))) (+ n 2) (+ sum (quotient power n))))))

(define (pi-digits count)
  (let ((unit (expt 10 (+ count 10))))
    (quotient (- (* 16 (arc-cotangent 5 unit)) (* 4 (arc-cotangent 239 unit))) (expt 10 10))))

(define (product low high)
  (if (= low high)
      low
      (let ((middle (quotient (+ low high) 2)))
        (* (product low middle) (product (+ middle 1) high)))))

(define (harmonic n)
  (do ((i 1 (+ i 1)) (sum 0 (+ sum (/ 1 i)))) ((> i n) sum)))

(define result
  (list (modulo (pi-digits 30000) 1000000)
        (string-length (number->string (product 1 50000)))
        (floor (* 1000000 (harmonic 5000)))))

(display (if (equal? result '(82478 213237 9094508)) "ok" result))
(newline)
