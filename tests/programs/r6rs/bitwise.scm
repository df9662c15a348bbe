; R6RS's names for the bits of exact integers.
(import (except (scheme base) error bytevector-copy! utf8->string let-syntax letrec-syntax)
        (scheme write) (rnrs arithmetic bitwise))
(include "../r7rs/examples.inc")

(define big (expt 2 100))

(examples
 (map bitwise-bit-count (list 13 -13 (- big 1))) => (3 -3 100)
 (map bitwise-length (list 0 -9 big)) => (0 4 101)
 (map bitwise-first-bit-set (list 0 -8 big)) => (-1 3 100)
 (list (bitwise-bit-set? big 100) (bitwise-bit-set? big 99)) => (#t #f)
 (list (bitwise-copy-bit 0 3 1) (bitwise-copy-bit (+ big 1) 100 0)) => (8 1)
 (bitwise-bit-field (* 5 big) 100 102) => 1
 (bitwise-copy-bit-field #b111111 1 4 #b1010) => #b110101
 (bitwise-rotate-bit-field #b100110 1 5 3) => #b110010
 (bitwise-reverse-bit-field big 0 101) => 1
 (list (bitwise-arithmetic-shift big -98) (bitwise-arithmetic-shift -3 2)) => (4 -12)
 (= (bitwise-arithmetic-shift-left 1 100) big) => #t
 (list (bitwise-arithmetic-shift-right -7 1) (bitwise-arithmetic-shift-right -7 big)) => (-4 -1))

(misuses (bitwise-bit-count 1.0) (bitwise-length 'a) (bitwise-bit-set? 1 -1) (bitwise-copy-bit 0 0 2)
         (bitwise-bit-field 0 2 1) (bitwise-arithmetic-shift-left 1 -1)
         (bitwise-arithmetic-shift-right 1 -1) (bitwise-rotate-bit-field 0 0 1 'a))

(display "done\n")
