(include "checks.inc")

(define big (expt 2 100))

(same
 ((bitwise-and) -1) ((bitwise-ior) 0) ((bitwise-xor) 0)
 ((bitwise-and 12 10) 8) ((bitwise-ior 12 10 1) 15) ((bitwise-xor 12 10) 6) ((bitwise-not 5) -6)
 ((bitwise-and (- big 1) 255) 255) ((bitwise-and (- big) 255) 0) ((bitwise-xor big big) 0)
 ((bitwise-ior (- big) (- big 1)) -1) ((+ (bitwise-not big) big) -1)
 ((arithmetic-shift 3 4) 48) ((arithmetic-shift -5 -1) -3) ((arithmetic-shift 5 -64) 0)
 ((arithmetic-shift 1 60) 1152921504606846976) ((arithmetic-shift -3 63) -27670116110564327424)
 ((arithmetic-shift big -98) 4) ((arithmetic-shift (- -1 big) -100) -2)
 ((arithmetic-shift -1 (- big)) -1) ((arithmetic-shift 0 big) 0)
 ((map bit-count (list 0 7 -1 -8 (- big 1) (- big))) (0 3 0 3 100 100))
 ((map integer-length (list 0 1 -1 255 -256 big (- big))) (0 1 0 8 8 101 100))
 ((bit-set? 2 4) #t) ((bit-set? 1 4) #f) ((bit-set? 100 big) #t) ((bit-set? big -1) #t))

(fails
 ((bitwise-and 1 1.0) "bitwise-and: expected an exact integer")
 ((bitwise-ior 'a) "bitwise-ior: expected an exact integer")
 ((bitwise-xor big 1/2) "bitwise-xor: expected an exact integer")
 ((bitwise-not 1.0) "bitwise-not: expected an exact integer")
 ((arithmetic-shift 1 1.0) "arithmetic-shift: expected an exact integer")
 ((bit-count 'a) "bit-count: expected an exact integer")
 ((integer-length 'a) "integer-length: expected an exact integer")
 ((bit-set? -1 1) "bit-set?: expected an exact integer that is not negative"))

(display "done\n")
