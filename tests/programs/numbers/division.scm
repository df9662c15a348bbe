(include "checks.inc")

(define big (expt 10 25))

(same
 ((floor/ 7 2) (3 1)) ((floor/ -7 2) (-4 1)) ((floor/ 7 -2) (-4 -1)) ((floor/ -7 -2) (3 -1))
 ((truncate/ 7 2) (3 1)) ((truncate/ -7 2) (-3 -1)) ((truncate/ 7 -2) (-3 1))
 ((floor/ -7.0 2) (-4.0 1.0)) ((floor/ -6 2) (-3 0))
 ((floor-quotient -1 big) -1) ((floor-remainder -1 big) 9999999999999999999999999)
 ((truncate-quotient -1 big) 0) ((truncate-remainder -1 big) -1)
 ((quotient big 7) 1428571428571428571428571) ((remainder (- big) 7) -3) ((modulo (- big) 7) 4)
 ((quotient -1152921504606846976 -1) 1152921504606846976)
 ((quotient 7 2.0) 3.0) ((remainder -7.0 2) -1.0) ((modulo 7.0 -2.0) -1.0) ((modulo 1e22 7) 4.0)
 ((gcd) 0) ((gcd -4) 4) ((gcd 0 0) 0) ((gcd 0 5) 5) ((gcd 12 -18 27) 3) ((gcd 12.0 18) 6.0)
 ((gcd big (expt 6 10)) 1024)
 ((lcm) 1) ((lcm -4) 4) ((lcm 0 5) 0) ((lcm 5 0) 0) ((lcm 4 -6 10) 60) ((lcm 4 6.0) 12.0)
 ((exact-integer-sqrt 0) (0 0)) ((exact-integer-sqrt 24) (4 8))
 ((exact-integer-sqrt (+ (* big big) 5)) (10000000000000000000000000 5)))

(fails
 ((quotient 1 0) "quotient: division by zero") ((remainder big 0) "remainder: division by zero")
 ((modulo 1.0 0.0) "modulo: division by zero") ((floor/ 1 0) "floor/: division by zero")
 ((truncate/ 1/2 1) "truncate/: expected an integer")
 ((floor-quotient 1 0.5) "floor-quotient: expected an integer")
 ((floor-remainder +inf.0 2) "floor-remainder: expected an integer")
 ((truncate-quotient 'a 1) "truncate-quotient: expected an integer")
 ((truncate-remainder 1 0) "truncate-remainder: division by zero")
 ((gcd 1.5) "gcd: expected an integer") ((lcm 0 'a) "lcm: expected an integer")
 ((exact-integer-sqrt -1) "exact-integer-sqrt: expected an exact integer that is not negative")
 ((exact-integer-sqrt 4.0) "exact-integer-sqrt: expected an exact integer"))

(display "done\n")
