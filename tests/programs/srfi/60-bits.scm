; SRFI 60.
(import (scheme base) (scheme write) (srfi 60))
(include "../r7rs/examples.inc")

(examples
 (list (logand 12 10) (logior 12 10 1) (logxor 12 10) (lognot 5) (ash 3 2) (ash -7 -1))
 => (8 15 6 -6 12 -4)
 (bitwise-merge #b1100 #b1010 #b0101) => #b1001
 (list (logtest 5 2) (any-bits-set? 5 4) (logbit? 2 4) (logbit? 1 4)) => (#f #t #t #f)
 (list (logcount 13) (logcount -13) (log2-binary-factors 24)) => (3 2 3)
 (copy-bit-field #b111111 #b1010 1 4) => #b110101
 (rotate-bit-field #b100110 -1 1 5) => #b110010
 (reverse-bit-field #b100110 1 5) => #b111000
 (list (integer->list 6) (integer->list 1 2)) => ((#t #t #f) (#f #t))
 (list (list->integer '(#t #f #f)) (booleans->integer #t #t #f)) => (4 6))

(misuses (logand 1 1.0) (ash 1 'a) (logtest 'a 1) (logbit? -1 1) (list->integer 1))

(display "done\n")
