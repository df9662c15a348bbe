(include "checks.inc")

(define pi 3.141592653589793)

(same
 ((make-rectangular 1 2) 1+2i) ((make-rectangular 1.5 0) 1.5) ((make-rectangular 1 0.0) 1.0+0.0i)
 ((make-polar 2 0) 2) ((real-part 1/2+3i) 1/2) ((imag-part 1.5-2.0i) -2.0) ((imag-part 1.5) 0)
 ((+ 1+2i 1-2i) 2) ((- 1+2i 1) +2i) ((* 1+2i 3-4i) 11+2i) ((/ 11+2i 3-4i) 1+2i) ((/ +2i) -1/2i)
 ((+ 1.0+2.0i 0.5-2.0i) 1.5+0.0i) ((* 1.0+2.0i 3.0-4.0i) 11.0+2.0i) ((* 2 1.0+inf.0i) 2.0+inf.0i)
 ((/ 1e300+1e300i 1e300+1e300i) 1.0+0.0i) ((inexact 1/2+i) 0.5+1.0i) ((exact 0.5+1.0i) 1/2+i)
 ((magnitude 3-4i) 5) ((magnitude -5/2) 5/2) ((magnitude 3.0+4.0i) 5.0) ((angle 2) 0)
 ((sqrt 3+4i) 2+i) ((sqrt -3-4i) 1-2i) ((sqrt 3.0-4.0i) 2.0-1.0i)
 ((expt 1+i 8) 16) ((expt 1+i -2) -1/2i) ((expt +i (+ (expt 10 30) 3)) -i) ((expt 0 1+i) 0))

(close
 ((make-polar 2 (/ pi 3)) 1+1.7320508075688772i) ((angle -1) pi) ((angle -i) (/ pi -2))
 ((magnitude 1+i) 1.4142135623730951) ((magnitude 3e300+4e300i) 5e300)
 ((exp 1+i) 1.4686939399158851+2.2873552871788423i)
 ((log 3+4i) 1.6094379124341003+0.9272952180016122i)
 ((sin 1+i) 1.2984575814159773+0.6349639147847361i)
 ((cos 1+i) 0.8337300251311491-0.9888977057628651i)
 ((tan 1+i) 0.2717525853195117+1.0839233273386946i) ((tan 1+1000i) +i)
 ((asin 1+i) 0.6662394324925153+1.0612750619050357i)
 ((acos 1+i) 0.9045568943023814-1.0612750619050357i)
 ((atan 1+i) 1.0172219678978514+0.4023594781085251i)
 ((sqrt 1e308+1e308i) 1.09868411346781e154+4.5508986056222734e153i)
 ((real-part (expt +i +i)) (exp (/ pi -2))))

(fails
 ((make-rectangular +i 1) "make-rectangular: expected a real number")
 ((make-polar 1 'a) "make-polar: expected a real number")
 ((real-part 'a) "real-part: expected a number") ((imag-part 'a) "imag-part: expected a number")
 ((magnitude 'a) "magnitude: expected a number") ((angle 'a) "angle: expected a number")
 ((expt 0 -1+i) "expt: division by zero"))

(display "done\n")
