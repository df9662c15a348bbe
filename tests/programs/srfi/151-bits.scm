; SRFI 151: integers as bits.
(import (scheme base) (scheme write) (srfi 151))
(include "../r7rs/examples.inc")

(examples
 ;; The low four bits of each result are the operation's truth table.
 (map (lambda (operation) (bitwise-and (operation #b1100 #b1010) #b1111))
      (list bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
            bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2))
 => (#b1000 #b1110 #b0110 #b1001 #b0111 #b0001 #b0010 #b0100 #b1011 #b1101)
 (list (bitwise-eqv) (bitwise-not 5) (bitwise-if #b1100 #b1010 #b0101)) => (-1 -6 #b1001)
 (list (arithmetic-shift 3 2) (bit-count 7) (integer-length 8) (bit-set? 1 2)) => (12 3 4 #t)
 (list (copy-bit 2 0 #t) (copy-bit 0 -1 #f) (bit-swap 0 2 #b001) (bit-swap 0 2 #b101)) => (4 -2 4 5)
 (list (any-bit-set? 3 6) (any-bit-set? 1 6) (every-bit-set? 4 6) (every-bit-set? 3 6))
 => (#t #f #t #f)
 (map first-set-bit (list 0 1 12 -8 (expt 2 100))) => (-1 0 2 3 100)

 (list (bit-field #b110100 2 5) (bit-field -1 100 102)) => (#b101 3)
 (list (bit-field-any? #b100 0 2) (bit-field-any? #b100 1 3)) => (#f #t)
 (list (bit-field-every? #b110 1 3) (bit-field-every? #b110 0 3)) => (#t #f)
 (list (bit-field-clear #b1111 1 3) (bit-field-set 0 1 3)) => (#b1001 #b0110)
 (list (bit-field-replace #b1111 #b101 1 3) (bit-field-replace-same #b1111 #b101 1 3))
 => (#b1011 #b1101)
 (map (lambda (count) (bit-field-rotate #b10011 count 1 4)) '(1 -1 3)) => (#b10101 #b11001 #b10011)
 (list (bit-field-rotate 5 1 2 2) (bit-field-reverse #b10011 1 4)) => (5 #b11001)

 (list (bits->list 6) (bits->list 1 2) (bits->vector 6) (bits->vector 6 1))
 => ((#f #t #t) (#t #f) #(#f #t #t) #(#f))
 (list (list->bits '(#f #t #t)) (vector->bits #(#t #f)) (bits) (bits #f #t)) => (6 1 0 2)
 (bitwise-fold cons '() 6) => (#t #t #f)
 (notes-of (lambda (note) (bitwise-for-each note 6))) => (#f #t #t)
 (bitwise-unfold (lambda (n) (= n 4)) odd? (lambda (n) (+ n 1)) 0) => #b1010
 (let ((next (make-bitwise-generator 2))) (list (next) (next) (next))) => (#f #t #f))

(misuses
 (bitwise-eqv 1.0) (bitwise-nand 1 'a) (bitwise-orc2 'a 1) (bitwise-if 1 1 'a) (copy-bit -1 0 #t)
 (bit-swap 0 1 'a) (any-bit-set? 'a 1) (first-set-bit 1/2) (bit-field 1 2 1) (bit-field-set 'a 0 1)
 (bit-field-rotate 1 'a 0 1) (bits->list 'a) (list->bits 1) (vector->bits '()) (bitwise-fold +
                                                                                             0
                                                                                             'a))

(display "done\n")
