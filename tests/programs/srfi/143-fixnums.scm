; SRFI 143, where it differs from R6RS.
(import (scheme base) (scheme write) (scheme fixnum))
(include "../r7rs/examples.inc")

(examples
 (list (fixnum? fx-greatest) (fixnum? (+ fx-greatest 1)) (fixnum? fx-least) (fixnum? (- fx-least 1)))
 => (#t #f #t #f)
 (+ fx-least (expt 2 (- fx-width 1))) => 0
 (list (fxneg 3) (fxabs -3) (fxsquare -3) (fxquotient -7 2) (fxremainder -7 2)) => (-3 3 9 -3 -1)
 (fxsqrt 27) gives (5 2)
 (map fxbit-count '(13 -13)) => (3 2)
 (list (fxbit-set? 2 4) (fxbit-set? 4 2) (fxcopy-bit 3 0 #t) (fxcopy-bit 0 -1 #f)) => (#t #f 8 -2)
 (fxfirst-set-bit 24) => 3
 (fxbit-field-rotate #b100110 -1 1 5) => #b110010
 (fxbit-field-reverse #b100110 1 5) => #b111000)

(misuses (fxneg fx-least) (fxabs fx-least) (fxsquare fx-greatest) (fxsqrt -1) (fxquotient 1 0)
         (fxquotient fx-least -1) (fxbit-count 1.0))

(display "done\n")
