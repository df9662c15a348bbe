; SRFI 144, where it goes beyond R6RS.
(import (scheme base) (scheme write) (scheme inexact) (scheme flonum))
(include "../r7rs/examples.inc")

(define pi (acos -1))
(define phi (/ (+ 1 (sqrt 5)) 2))
(define (millionths x) (exact (round (* x 1000000))))

;; The constants that are not within a few units of the last place of their formulas.
(define-syntax strays
  (syntax-rules ()
    ((_ (constant formula) ...)
     (append (if (< (abs (- (/ constant formula) 1)) 2e-15) '() '(constant)) ...))))

(examples
 (strays (fl-e (exp 1)) (fl-1/e (exp -1)) (fl-e-2 (exp 2)) (fl-e-pi/4 (exp (/ pi 4)))
         (fl-log2-e (/ (log 2))) (fl-log10-e (/ (log 10))) (fl-log-2 (log 2))
         (fl-1/log-2 (/ (log 2))) (fl-log-3 (log 3)) (fl-log-pi (log pi)) (fl-log-10 (log 10))
         (fl-1/log-10 (/ (log 10))) (fl-pi pi) (fl-1/pi (/ pi)) (fl-2pi (* 2 pi)) (fl-pi/2 (/ pi 2))
         (fl-pi/4 (/ pi 4)) (fl-pi-squared (* pi pi)) (fl-degree (/ pi 180)) (fl-2/pi (/ 2 pi))
         (fl-2/sqrt-pi (/ 2 (sqrt pi))) (fl-sqrt-2 (sqrt 2)) (fl-sqrt-3 (sqrt 3))
         (fl-sqrt-5 (sqrt 5)) (fl-sqrt-10 (sqrt 10)) (fl-1/sqrt-2 (sqrt 1/2))
         (fl-cbrt-2 (expt 2 1/3)) (fl-cbrt-3 (expt 3 1/3)) (fl-4thrt-2 (expt 2 1/4)) (fl-phi phi)
         (fl-log-phi (log phi)) (fl-1/log-phi (/ (log phi))) (fl-e-euler (exp fl-euler))
         (fl-sin-1 (sin 1)) (fl-cos-1 (cos 1)) (fl-gamma-1/2 (sqrt pi))
         (fl-gamma-1/3 (flgamma (flonum 1/3))) (fl-gamma-2/3 (flgamma (flonum 2/3))))
 => ()
 (millionths fl-euler) => 577216
 (list (fladjacent fl-greatest +inf.0) (fladjacent fl-least 0.0)) => (+inf.0 0.0)
 (- (fladjacent 1.0 2.0) 1.0 fl-epsilon) => 0.0
 (boolean? fl-fast-fl+*) => #t
 (fl+* (+ 1.0 fl-epsilon) (- 1.0 fl-epsilon) -1.0) => -4.930380657631324e-32

 (list (flcopysign 2.0 -0.0) (flsgn -0.0) (flsign-bit -0.0) (flsign-bit 1.0)) => (-2.0 -1.0 1 0)
 (list (make-flonum 3.0 2) (make-flonum 1.0 100000000000)) => (12.0 +inf.0)
 (flinteger-fraction -2.25) gives (-2.0 -0.25)
 (flnormalized-fraction-exponent 12.0) gives (0.75 4)
 (list (flexponent 12.0) (flexponent 0.0) (flinteger-exponent 0.3)) => (3.0 -inf.0 -2)
 (list (= (flinteger-exponent 0.0) fl-integer-exponent-zero)
       (= (flinteger-exponent +nan.0) fl-integer-exponent-nan))
 => (#t #t)
 (list (flunordered? 1.0 +nan.0) (flunordered? 1.0 2.0)) => (#t #f)
 (list (map flnormalized? '(1.0 1e-310)) (map fldenormalized? '(1.0 1e-310))) => ((#t #f) (#f #t))
 (list (flmax) (flmin) (flmax +nan.0 1.0) (flmin 1.0 +nan.0)) => (-inf.0 +inf.0 1.0 1.0)
 (list (flabsdiff 1.0 3.0) (flposdiff 1.0 3.0) (flposdiff 3.0 1.0)) => (2.0 0.0 2.0)
 (list (flquotient -7.0 2.0) (flremainder -7.0 2.0)) => (-3.0 -1.0)
 (flremquo 7.0 2.0) gives (-1.0 4)
 (list (flsquare 3.0) (flcbrt -8.0) (flhypot 3.0 4.0) (flexp2 3.0) (fllog2 8.0) (fllog10 100.0))
 => (9.0 -2.0 5.0 8.0 3.0 2.0)
 (list (flexp-1 1e-20) (fllog1+ 1e-20) (millionths ((make-fllog-base 3.0) 81.0)))
 => (1e-20 1e-20 4000000)
 (map (lambda (f) (millionths (f 0.5))) (list flsinh flcosh fltanh flasinh flatanh flerf flerfc))
 => (521095 1127626 462117 481212 549306 520500 479500)
 (map millionths (list (flacosh 2.0) (flgamma 5.0) (flfirst-bessel 1 2.0) (flsecond-bessel 0 2.0)))
 => (1316958 24000000 576725 510376)
 (let-values (((size sign) (flloggamma -0.5))) (list (millionths size) sign)) => (1265512 -1.0))

(misuses (flonum +i) (make-fllog-base 1.0) (flfirst-bessel 10000000 1.0) (flhypot 3 4))

(display "done\n")
