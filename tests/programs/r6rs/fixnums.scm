; Fixnums. Each operation runs both through its fast path and as a procedure.
(import (except (scheme base) error bytevector-copy! utf8->string let-syntax letrec-syntax)
        (scheme write) (rnrs arithmetic fixnums))
(include "../r7rs/examples.inc" "signs.inc")

(define most (greatest-fixnum))
(define least (least-fixnum))
(define (of-signs test?) (map test? '(-1 0 1)))

(examples
 (list (= most (- (expt 2 (- (fixnum-width) 1)) 1)) (= least (- -1 most))) => (#t #t)
 (map (lambda (n) (fixnum? n)) (list most least (+ most 1) (- least 1) 1.0 'a)) => (#t #t #f #f #f #f)
 (map (lambda (compare) (orders compare 1 2)) (list fx=? fx<? fx>? fx<=? fx>=?))
 => ((#f #t #f) (#t #f #f) (#f #f #t) (#t #t #f) (#f #t #t))
 (list (fx<? 1 2 3) (fx<? 1 3 2) (fx=? 1 1 2)) => (#t #f #f)
 (map of-signs (list fxzero? fxpositive? fxnegative? fxodd? fxeven?))
 => ((#f #t #f) (#f #f #t) (#t #f #f) (#t #f #t) (#f #t #f))
 (list (fxmax 1 3 2) (fxmin 2 1) (fx+ 2 3) (fx- 2 3) (fx- 2) (fx* 2 -3)) => (3 1 5 -1 -2 -6)
 (signs (lambda (x y) (fxdiv x y)) 17 5) => (3 -3 -4 4)
 (signs (lambda (x y) (fxmod x y)) 17 5) => (2 2 3 3)
 (signs fxdiv0 18 5) => (4 -4 -4 4)
 (signs fxmod0 18 5) => (-2 -2 2 2)
 (fxdiv-and-mod -7 2) gives (-4 1)
 (fxdiv0-and-mod0 7 2) gives (4 -1)
 (let-values (((low high) (fx+/carry most most 3))) (list low high)) => (1 1)
 (let-values (((low high) (fx-/carry least 1 0))) (list (= low most) high)) => (#t -1)
 (let-values (((low high) (fx*/carry least -4 5))) (list low high)) => (5 2)

 (list (fxnot 5) (fxand 12 10) (fxior 12 10) (fxxor 12 10) (fxand) (fxior 1 2 4)) => (-6 8 14 6 -1 7)
 (fxif #b1100 #b1010 #b0101) => #b1001
 (map fxbit-count '(0 13 -1 -13)) => (0 3 -1 -3)
 (map fxlength '(0 8 -8 -9)) => (0 4 3 4)
 (map fxfirst-bit-set '(0 12 -8)) => (-1 2 3)
 (list (fxbit-set? 4 2) (fxbit-set? 4 1) (fxbit-set? -1 60)) => (#t #f #t)
 (list (fxcopy-bit 0 3 1) (fxcopy-bit -1 0 0)) => (8 -2)
 (fxbit-field #b110100 2 5) => #b101
 (fxcopy-bit-field #b111111 1 4 #b1010) => #b110101
 (fxrotate-bit-field #b100110 1 5 3) => #b110010
 (list (fxreverse-bit-field #b100110 1 5) (fxreverse-bit-field 5 2 2)) => (#b111000 5)
 (list (fxarithmetic-shift 3 2) (fxarithmetic-shift -7 -1)) => (12 -4)
 (list (fxarithmetic-shift-left -3 2) (fxarithmetic-shift-right -7 1)) => (-12 -4))

(misuses (fx+ most 1) (fx- least) (fx- least 1) (fx* most 2) (fxdiv least -1) (fxmod 1 0)
         (fxarithmetic-shift 1 60) (fxarithmetic-shift-left most 1) (fxarithmetic-shift-left 1 -1)
         (fxarithmetic-shift-right 1 -1) (fxcopy-bit 0 0 2) (fxbit-field 0 3 2) (fxbit-field 0 0 99)
         (fx+ 1.0 2.0) (fx* 2 1.5) (fx<? 1.0 2.0) (fx=? 1 (+ most 1)) (fxzero? 0.0) (fxmax 1.0 2.0)
         (fx- 1.5) (fx<? 2 1 'a))

(display "done\n")
