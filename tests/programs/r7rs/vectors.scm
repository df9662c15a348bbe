; Sections 6.8 and 6.9: vectors and bytevectors.
(import (scheme base) (scheme write))
(include "examples.inc")

(examples
 (map vector? '(#() (1) #u8() "")) => (#t #f #f #f)
 (list (make-vector 2 'x) (vector) (vector-length (make-vector 3))) => (#(x x) #() 3)
 (vector-ref #(a b c) 2) => c
 (changed (vector 1 2) (lambda (v) (vector-set! v 0 'a))) => #(a 2)
 (list (vector->list #(a b c)) (vector->list #(a b c) 1) (vector->list #(a b c) 1 2))
 => ((a b c) (b c) (b))
 (list->vector '(a (b))) => #(a (b))
 (list (vector->string #(#\a #\b)) (vector->string #(1 #\b 3) 1 2)) => ("ab" "b")
 (list (string->vector "ab") (string->vector "abc" 1 2)) => (#(#\a #\b) #(#\b))
 (list (vector-copy #(a b c)) (vector-copy #(a b c) 1) (vector-copy #(a b c) 1 1))
 => (#(a b c) #(b c) #())
 (changed (vector 1 2 3 4) (lambda (v) (vector-copy! v 1 v 0 3))) => #(1 1 2 3)
 (changed (vector 1 2 3 4) (lambda (v) (vector-copy! v 0 v 1))) => #(2 3 4 4)
 (list (vector-append) (vector-append #(a) #() #(b c))) => (#() #(a b c))
 (changed (vector 1 2 3 4) (lambda (v) (vector-fill! v 0) (vector-fill! v 'x 1 3))) => #(0 x x 0)

 (map bytevector? '(#u8() #(1) "")) => (#t #f #f)
 (list (make-bytevector 2 255) (bytevector 1 2) (bytevector-length (make-bytevector 3)))
 => (#u8(255 255) #u8(1 2) 3)
 (bytevector-u8-ref #u8(5 6) 1) => 6
 (changed (bytevector 1 2) (lambda (b) (bytevector-u8-set! b 1 200))) => #u8(1 200)
 (list (bytevector-copy #u8(1 2 3)) (bytevector-copy #u8(1 2 3) 1 2)) => (#u8(1 2 3) #u8(2))
 (changed (bytevector 1 2 3 4) (lambda (b) (bytevector-copy! b 1 b 0 3))) => #u8(1 1 2 3)
 (list (bytevector-append) (bytevector-append #u8(1) #u8(2 3))) => (#u8() #u8(1 2 3))
 (list (utf8->string #u8(97 206 187)) (utf8->string #u8(97 98 99) 1 2)) => ("aλ" "b")
 (list (string->utf8 "aλ") (string->utf8 "aλb" 1 2)) => (#u8(97 206 187) #u8(206 187)))

(misuses
 (make-vector -1) (vector-length '()) (vector-ref #(a) 1) (vector-ref #(a) 0.0)
 (vector-set! (vector) 0 0) (vector->list #(a) 2) (list->vector '(a . b)) (vector->string #(1))
 (string->vector 'a) (vector-copy #(a) 1 0) (vector-copy! (vector 1) 1 #(a)) (vector-append '(1))
 (vector-fill! (vector 1) 0 0 2) (make-bytevector 1 256) (bytevector -1) (bytevector-length #())
 (bytevector-u8-ref #u8(1) 1) (bytevector-u8-set! (bytevector 1) 0 256) (bytevector-copy #u8() 1)
 (bytevector-copy! (bytevector) 0 #u8(1)) (bytevector-append #(1)) (utf8->string #u8(255))
 (string->utf8 "a" 2))

(display "done\n")
