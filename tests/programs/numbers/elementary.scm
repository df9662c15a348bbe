(include "checks.inc")

(define pi 3.141592653589793)
(define huge (expt 10 400))

(same
 ((sqrt 0) 0) ((sqrt 144) 12) ((sqrt 4/9) 2/3) ((sqrt -4) +2i) ((sqrt 2.25) 1.5) ((sqrt -0.0) -0.0)
 ((sqrt 2) 1.4142135623730951) ((= (sqrt huge) (expt 10 200)) #t) ((sqrt (+ huge 1)) 1e200)
 ((expt 2 10) 1024) ((expt 2 64) 18446744073709551616) ((expt -2 -3) -1/8) ((expt 2/3 2) 4/9)
 ((expt 0 0) 1) ((expt 0 5) 0) ((expt 0.0 0) 1.0) ((expt 0 2.5) 0.0) ((expt 0.0 -1) +inf.0)
 ((expt 1 huge) 1) ((expt -1 (+ huge 1)) -1) ((expt 0 huge) 0) ((expt -1.0 (+ huge 1)) -1.0)
 ((expt 2.0 3) 8.0) ((expt -2 3.0) -8.0) ((expt 4 0.5) 2.0) ((expt 2.0 huge) +inf.0)
 ((expt 8 2/3) 4) ((expt 4/9 -1/2) 3/2) ((expt -4 1/2) +2i)
 ((exp 0) 1) ((log 1) 0) ((log 0.0) -inf.0) ((log 1024 2) 10.0) ((log 1000 10) 3.0)
 ((sin 0) 0) ((cos 0) 1) ((tan 0) 0) ((asin 0) 0) ((acos 1) 0) ((atan 0) 0) ((atan 0 2) 0))

(close
 ((exp 1) 2.718281828459045) ((log 10) 2.302585092994046) ((log 81 3) 4)
 ((log huge) (* 400 2.302585092994046)) ((log (/ huge)) (* -400 2.302585092994046))
 ((log -1) (* +i pi)) ((expt 2 1/2) 1.4142135623730951) ((expt huge 0.005) 100)
 ((expt -8 1/3) 1+1.7320508075688772i) ((sqrt -2.0) +1.4142135623730951i)
 ((sin (/ pi 6)) 1/2) ((cos (/ pi 3)) 1/2) ((tan (/ pi 4)) 1)
 ((asin 1/2) (/ pi 6)) ((acos 0) (/ pi 2)) ((acos -1.0) pi) ((atan 1) (/ pi 4))
 ((atan 0 -1) pi) ((atan -1 0) (/ pi -2)) ((atan huge (- huge)) (* 3/4 pi))
 ((asin 2) (- (/ pi 2) +1.3169578969248166i)) ((acos 2) +1.3169578969248166i)
 ((asin -2) (- +1.3169578969248166i (/ pi 2))))

(fails
 ((expt 0 -1) "expt: division by zero") ((expt 'a 1) "expt: expected a number")
 ((sqrt 'a) "sqrt: expected a number") ((exp "1") "exp: expected a number")
 ((log 2 'a) "log: expected a number") ((sin #t) "sin: expected a number")
 ((cos #t) "cos: expected a number") ((tan #t) "tan: expected a number")
 ((asin #t) "asin: expected a number") ((acos #t) "acos: expected a number")
 ((atan +i 1) "atan: expected a real number"))

(display "done\n")
