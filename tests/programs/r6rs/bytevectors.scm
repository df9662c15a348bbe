; R6RS's bytevectors.
(import (except (scheme base) error bytevector-copy! utf8->string let-syntax letrec-syntax)
        (scheme write) (rnrs bytevectors))
(include "../r7rs/examples.inc")

(define sample #u8(#xff #xfe 3 4 5 6 7 #x88))

;; The bytes after `store` has put `n` at index 1, in each order.
(define (stored store n size)
  (map (lambda (order)
         (bytevector->u8-list
          (changed (make-bytevector (+ size 1) 0) (lambda (bytes) (store bytes 1 n order)))))
       '(little big)))

;; Stores each number in the machine's order, and reads it back in both ways.
(define-syntax round-trips?
  (syntax-rules ()
    ((_ store load load-ordered n ...)
     (let ((bytes (make-bytevector 16 0)))
       (define (survives? number)
         (store bytes 8 number)
         (and (eqv? (load bytes 8) number) (eqv? (load-ordered bytes 8 (native-endianness)) number)))
       (and (survives? n) ...)))))

(examples
 (list (endianness little) (endianness big)) => (little big)
 (make-bytevector 2 -1) => #u8(255 255)
 (changed (make-bytevector 2) (lambda (bytes) (bytevector-fill! bytes -2))) => #u8(254 254)
 (changed (bytevector 1 2 3 4) (lambda (bytes) (bytevector-copy! bytes 0 bytes 1 2))) => #u8(1 1 2 4)
 (list (bytevector=? sample (bytevector-copy sample)) (bytevector=? sample #u8())) => (#t #f)
 (u8-list->bytevector '(1 255)) => #u8(1 255)
 (bytevector-s8-ref sample 1) => -2
 (changed (bytevector 0) (lambda (bytes) (bytevector-s8-set! bytes 0 -128))) => #u8(128)

 (list (bytevector-u16-ref sample 0 'little) (bytevector-u16-ref sample 0 'big))
 => (65279 65534)
 (stored bytevector-u16-set! 258 2)
 => ((0 2 1) (0 1 2))
 (round-trips? bytevector-u16-native-set! bytevector-u16-native-ref
               bytevector-u16-ref 0 65535)
 => #t
 (list (bytevector-s16-ref sample 0 'little) (bytevector-s16-ref sample 0 'big))
 => (-257 -2)
 (stored bytevector-s16-set! -2 2)
 => ((0 254 255) (0 255 254))
 (round-trips? bytevector-s16-native-set! bytevector-s16-native-ref
               bytevector-s16-ref -32768 32767)
 => #t
 (list (bytevector-u32-ref sample 0 'little) (bytevector-u32-ref sample 0 'big))
 => (67370751 4294836996)
 (stored bytevector-u32-set! 16909060 4)
 => ((0 4 3 2 1) (0 1 2 3 4))
 (round-trips? bytevector-u32-native-set! bytevector-u32-native-ref
               bytevector-u32-ref 0 4294967295)
 => #t
 (list (bytevector-s32-ref sample 0 'little) (bytevector-s32-ref sample 0 'big))
 => (67370751 -130300)
 (stored bytevector-s32-set! -2 4)
 => ((0 254 255 255 255) (0 255 255 255 254))
 (round-trips? bytevector-s32-native-set! bytevector-s32-native-ref
               bytevector-s32-ref -2147483648 2147483647)
 => #t
 (list (bytevector-u64-ref sample 0 'little) (bytevector-u64-ref sample 0 'big))
 => (9801809732607147775 18446184439555164040)
 (stored bytevector-u64-set! 18446744073709551614 8)
 => ((0 254 255 255 255 255 255 255 255) (0 255 255 255 255 255 255 255 254))
 (round-trips? bytevector-u64-native-set! bytevector-u64-native-ref
               bytevector-u64-ref 0 18446744073709551615)
 => #t
 (list (bytevector-s64-ref sample 0 'little) (bytevector-s64-ref sample 0 'big))
 => (-8644934341102403841 -559634154387576)
 (stored bytevector-s64-set! -2 8)
 => ((0 254 255 255 255 255 255 255 255) (0 255 255 255 255 255 255 255 254))
 (round-trips? bytevector-s64-native-set! bytevector-s64-native-ref
               bytevector-s64-ref -9223372036854775808 9223372036854775807)
 => #t
 (stored bytevector-ieee-single-set! 1.5 4)
 => ((0 0 0 192 63) (0 63 192 0 0))
 (round-trips? bytevector-ieee-single-native-set! bytevector-ieee-single-native-ref
               bytevector-ieee-single-ref -0.0 +inf.0)
 => #t
 (stored bytevector-ieee-double-set! -2.0 8)
 => ((0 0 0 0 0 0 0 0 192) (0 192 0 0 0 0 0 0 0))
 (round-trips? bytevector-ieee-double-native-set! bytevector-ieee-double-native-ref
               bytevector-ieee-double-ref -0.0 1e300)
 => #t

 (list (bytevector-uint-ref sample 1 'big 3) (bytevector-sint-ref sample 1 'big 3))
 => (#xfe0304 #x-1fcfc)
 (stored (lambda (bytes k n order) (bytevector-uint-set! bytes k n order 9)) (expt 2 71) 9)
 => ((0 0 0 0 0 0 0 0 0 128) (0 128 0 0 0 0 0 0 0 0))
 (stored (lambda (bytes k n order) (bytevector-sint-set! bytes k n order 3)) -256 3)
 => ((0 0 255 255) (0 255 255 0))
 (bytevector->uint-list #u8(1 2 255 255) 'big 2) => (258 65535)
 (bytevector->sint-list #u8(1 2 255 255) 'little 2) => (513 -1)
 (uint-list->bytevector '(258 0) 'big 2) => #u8(1 2 0 0)
 (sint-list->bytevector '(-128 127) 'big 1) => #u8(128 127)

 (string->utf16 "a\x1F600;") => #u8(0 97 #xd8 #x3d #xde 0)
 (string->utf32 "\x3bb;" 'little) => #u8(#xbb 3 0 0)
 (utf16->string #u8(#xff #xfe 97 0 #x3d #xd8 0 #xde) 'big) => "a\x1F600;"
 (utf16->string #u8(#xff #xfe 97 0) 'little #t) => "\xfeff;a"
 (utf16->string #u8(#xd8 0 0 97 1) 'big) => "\xfffd;a\xfffd;"
 (utf32->string #u8(0 0 #xfe #xff 0 0 0 97 0 #x11 0 0) 'little) => "a\xfffd;"
 (utf16->string #u8(0 97)) => "a"
 (utf8->string #u8(97 255 98)) => "a\xfffd;b")

(define bytes (make-bytevector 8))
(misuses (make-bytevector 1 -129) (bytevector-copy! bytes 4 bytes 0 5) (u8-list->bytevector '(256))
         (bytevector-u16-ref bytes 7 'big) (bytevector-u16-ref bytes 0 'middle)
         (bytevector-u32-native-ref bytes 2) (bytevector-u64-native-ref bytes 8)
         (bytevector-u16-native-set! bytes 0 65536) (bytevector-s16-set! bytes 0 32768 'little)
         (bytevector-u32-set! bytes 0 -1 'big) (bytevector-u64-native-set! bytes 0 -1)
         (bytevector-s8-set! bytes 0 128) (bytevector-ieee-double-native-set! bytes 0 'a)
         (bytevector-uint-ref bytes 0 'big 0) (bytevector-sint-set! bytes 0 128 'big 1)
         (bytevector-uint-set! bytes 0 -1 'big 1) (bytevector->uint-list bytes 'big 3)
         (string->utf16 "" 'middle))

(display "done\n")
