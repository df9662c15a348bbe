; Flonums.
(import (except (scheme base) error bytevector-copy! utf8->string let-syntax letrec-syntax)
        (scheme write) (rnrs arithmetic flonums))
(include "../r7rs/examples.inc" "signs.inc")

(define (of-kinds test?) (map test? '(-1.5 -0.0 2.0 +inf.0 +nan.0)))
(define (roundings round) (map round '(-1.5 2.5)))
(define (thousandths x) (exact (round (* x 1000))))

;; Long enough to be specialised for floats before it meets the last operand.
(define (sum-ending-with last)
  (do ((n 0 (+ n 1)) (sum 0.0 (fl+ sum (if (< n 2000) 0.5 last)))) ((> n 2000) sum)))

(examples
 (map (lambda (x) (flonum? x)) '(1.0 1e300 1 1.0+1.0i a)) => (#t #t #f #f #f)
 (list (real->flonum 1/4) (fixnum->flonum 3)) => (0.25 3.0)
 (map (lambda (compare) (orders compare 1.0 2.0)) (list fl=? fl<? fl>? fl<=? fl>=?))
 => ((#f #t #f) (#t #f #f) (#f #f #t) (#t #t #f) (#f #t #t))
 (map of-kinds (list flinteger? flzero? flpositive? flnegative? flfinite? flinfinite? flnan?))
 => ((#f #t #t #f #f) (#f #t #f #f #f) (#f #f #t #t #f) (#t #f #f #f #f) (#t #t #t #f #f)
     (#f #f #f #t #f) (#f #f #f #f #t))
 (list (flodd? -3.0) (fleven? -3.0)) => (#t #f)
 (list (flmax 1.0 3.0 2.0) (flmin 2.0 1.0)) => (3.0 1.0)
 (map flnan? (list (flmax 1.0 +nan.0) (flmin +nan.0 1.0))) => (#t #t)
 (list (fl+) (fl+ -0.0) (fl+ 1.0 2.0 4.0) (fl* 2.0 4.0) (fl- 0.0) (fl- 1.0 2.0 4.0))
 => (0.0 -0.0 7.0 8.0 -0.0 -5.0)
 (list (fl/ 4.0) (fl/ 1.0 0.0) (flabs -2.0)) => (0.25 +inf.0 2.0)
 (signs fldiv 7.5 2.0) => (3.0 -3.0 -4.0 4.0)
 (signs flmod 7.5 2.0) => (1.5 1.5 0.5 0.5)
 (signs fldiv0 7.5 2.0) => (4.0 -4.0 -4.0 4.0)
 (signs flmod0 7.5 2.0) => (-0.5 -0.5 0.5 0.5)
 (fldiv-and-mod -7.0 2.0) gives (-4.0 1.0)
 (fldiv0-and-mod0 7.0 2.0) gives (4.0 -1.0)
 (map flnumerator '(0.75 -inf.0)) => (3.0 -inf.0)
 (map fldenominator '(0.75 -inf.0)) => (4.0 1.0)
 (map roundings (list flfloor flceiling fltruncate flround))
 => ((-2.0 2.0) (-1.0 3.0) (-1.0 2.0) (-2.0 2.0))
 (map (lambda (f) (thousandths (f 0.5))) (list flexp fllog flsin flcos fltan flasin flacos flatan))
 => (1649 -693 479 878 546 524 1047 464)
 (list (fllog 8.0 2.0) (thousandths (flatan 1.0 -1.0)) (flsqrt 6.25) (flexpt 2.0 -2.0))
 => (3.0 2356 2.5 0.25)
 (flnan? (flsqrt -1.0)) => #t
 (sum-ending-with 1.0) => 1001.0
 (sum-ending-with 1) fails "fl+: expected a flonum")

(misuses (fl+ 1 2) (fl* 2.0 3) (fl<? 1 2) (fl=? 1.0 1) (fl- 1) (flabs -1) (flsqrt 4) (flzero? 0)
         (flmax 1 2) (flodd? 1.5) (fixnum->flonum 1.0) (real->flonum +i))

(display "done\n")
