; R6RS's base library: what R7RS lacks.
(import (except (scheme base) error bytevector-copy! utf8->string let-syntax letrec-syntax)
        (scheme write) (rnrs base) (rnrs conditions))
(include "../r7rs/examples.inc" "signs.inc")

(define big (expt 10 50))

(examples
 (signs div 17 5) => (3 -3 -4 4)
 (signs mod 17 5) => (2 2 3 3)
 (signs div0 18 5) => (4 -4 -4 4)
 (signs mod0 18 5) => (-2 -2 2 2)
 (signs mod0 6 4) => (-2 -2 -2 -2)
 (signs mod 7.5 2) => (1.5 1.5 0.5 0.5)
 (signs div 7.5 2.0) => (3.0 -3.0 -4.0 4.0)
 (signs mod0 7.5 2.0) => (-0.5 -0.5 0.5 0.5)
 (signs mod 7/2 4/3) => (5/6 5/6 1/2 1/2)
 (signs mod0 7/2 4/3) => (-1/2 -1/2 1/2 1/2)
 (signs mod big 7) => (2 2 5 5)
 (- (div (- -1 big) big) (div0 (+ big big -1) (- big))) => 0
 (div-and-mod -7 2) gives (-4 1)
 (div0-and-mod0 7 2) gives (4 -1)
 (mod -4.0 2.0) => 0.0
 (div 1 0) fails "division by zero"
 (mod 1.0 0.0) fails "division by zero"

 (map real-valued? '(1 1.5+0.0i 1+i a)) => (#t #t #f #f)
 (map rational-valued? '(1/2 0.5+0.0i +inf.0 "")) => (#t #t #f #f)
 (map integer-valued? '(2 2.0+0.0i 2.5 2+i)) => (#t #t #f #f)

 (map string->number '("1s2" "1f2" "1d2" "1L2" "3|53" "1.1|24" "1.1|53" "7|2" "1e1|2" "#e1.5|53"))
 => (100.0 100.0 100.0 100.0 3.0 1.100000023841858 1.1 8.0 8.0 3/2)
 (map string->number '("1|" "1/2|53" "#x1|53" "|53")) => (#f #f #f #f)
 (list (number->string 1.5 10 24) (number->string 0.1 10 5) (number->string 1.5-2.0i 10 1))
 => ("1.5|24" "0.1|52" "1.5|2-2.0|1i")

 (guard (c (#t (list (error? c) (condition-who c) (condition-message c) (condition-irritants c))))
   (error "open" "failed" 1 2))
 => (#t "open" "failed" (1 2))
 (guard (c (#t (list (assertion-violation? c) (error? c) (who-condition? c))))
   (assertion-violation #f "wrong"))
 => (#t #f #f)
 (assert (+ 1 2)) => 3)

(misuses (div +inf.0 1) (mod 'a 1) (div0 1 +i) (mod0 1 0) (number->string 1 10 5)
         (error 1 "message") (assertion-violation 'who 'message))

(display "done\n")
