; SRFIs 4 and 160: what each type holds.
(import (scheme base) (scheme write) (scheme read) (scheme eval) (srfi 69)
        (srfi 4) (scheme vector base))
(include "../r7rs/examples.inc")

;; Whether a type of integer holds both limits exactly, and refuses what lies just past them.
(define (spans? make ref set! valid? least greatest)
  (define (refuses? n)
    (and (not (valid? n)) (string? (outcome-of (lambda () (set! (make 1) 0 n))))))
  (let ((items (make 3 least)))
    (set! items 1 greatest)
    (and (equal? (map (lambda (index) (ref items index)) '(0 1 2)) (list least greatest least))
         (valid? least) (valid? greatest)
         (refuses? (- least 1)) (refuses? (+ greatest 1)) (refuses? 1.0))))

;; The operations are written out, so that they are the VM's own and not calls.
(define-syntax holds?
  (syntax-rules ()
    ((_ make ref set! valid? least greatest)
     (spans? make (lambda (items k) (ref items k)) (lambda (items k n) (set! items k n)) valid?
             least greatest))))

(examples
 (holds? make-u8vector u8vector-ref u8vector-set! u8? 0 255) => #t
 (holds? make-s8vector s8vector-ref s8vector-set! s8? -128 127) => #t
 (holds? make-u16vector u16vector-ref u16vector-set! u16? 0 65535) => #t
 (holds? make-s16vector s16vector-ref s16vector-set! s16? -32768 32767) => #t
 (holds? make-u32vector u32vector-ref u32vector-set! u32? 0 (- (expt 2 32) 1)) => #t
 (holds? make-s32vector s32vector-ref s32vector-set! s32? (- (expt 2 31)) (- (expt 2 31) 1)) => #t
 (holds? make-u64vector u64vector-ref u64vector-set! u64? 0 (- (expt 2 64) 1)) => #t
 (holds? make-s64vector s64vector-ref s64vector-set! s64? (- (expt 2 63)) (- (expt 2 63) 1)) => #t

 (f64vector->list (f64vector .1 1/2 -0.0 1e300 +inf.0)) => (.1 .5 -0.0 1e300 +inf.0)
 (exact (f32vector-ref (f32vector .1) 0)) => 13421773/134217728
 (f32vector-ref (f32vector 1e300) 0) => +inf.0
 (c64vector->list (c64vector 1.5-2i 3)) => (1.5-2.0i 3.0)
 (c128vector-ref (make-c128vector 2 .1+.2i) 1) => .1+.2i
 (list (f64? 1.) (f64? 1) (f32? 1.+i) (c64? 1.+i) (c128? 1.) (c128? 1+i)) => (#t #f #f #t #t #f)

 (list (bytevector? (u8vector 1)) (u8vector? #u8(1)) (bytevector? (s8vector 1))
       (vector? (s8vector)))
 => (#t #t #f #f)
 (map (lambda (other) (equal? (s16vector 1 2) other))
      (list (s16vector 1 2) (s16vector 1 3) (s16vector 1) (u16vector 1 2) #(1 2)))
 => (#t #f #f #f #f)
 (hash-table-ref (alist->hash-table (list (cons (f64vector 1 2) 'found))) (f64vector 1 2)) => found
 (s8vector 128) fails "s8vector: expected an exact integer from -128 to 127"
 (f64vector-ref (f32vector 1) 0) fails "f64vector-ref: expected an f64vector")

(define (written object)
  (let ((port (open-output-string)))
    (write object port)
    (get-output-string port)))
(define (parsed text) (read (open-input-string text)))

(define-syntax twice (syntax-rules () ((_ datum) '(datum datum))))

(examples
 (map written (list (s8vector -1 2) (u64vector (- (expt 2 64) 1)) (f32vector) (c64vector 1+2i)))
 => ("#s8(-1 2)" "#u64(18446744073709551615)" "#f32()" "#c64(1.0+2.0i)")
 (equal? (parsed "(#f64(1 .5) #U16(#xff) #f (1))") (list (f64vector 1 .5) (u16vector 255) #f '(1)))
 => #t
 (list (f64vector-ref #f64(1 .5) 1) (vector? #s8(1)) (s8vector-length '#s8())) => (.5 #f 0)
 (list (s32vector -1) (vector (c128vector +i))) => (#s32(-1) #(#c128(+i)))
 (map u32vector->list (cons (cadr `(,1 #u32(7))) (twice #u32(8)))) => ((7) (8) (8))
 (eval (list 'quote (f32vector 1)) (environment '(scheme base))) => #f32(1)
 (parsed "#s8(128)") fails "must be an exact integer from -128 to 127"
 (parsed "#f64(a)") fails "must be a real number")

(misuses (u16vector-ref (u16vector 1) 1) (s32vector-set! (s32vector 1) -1 0)
         (u64vector-length #u8())
         (f32vector-set! (f32vector 1) 0 +i) (make-c64vector 1 'a) (make-f64vector -1)
         (list->u32vector '(1 . 2)))
