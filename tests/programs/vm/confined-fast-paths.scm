;; The fast paths of fixnum, flonum and packed operations agree with their primitives, and refuse
;; what those refuse: also in code that has been specialised for floats.
; skip: stress
(import (rnrs) (only (scheme base) error-object-message))
(define samples (list 0 1 -7 4 61 (greatest-fixnum) (least-fixnum) 0.0 -2.5 1e300 +nan.0 'a))
(define disagreements 0)

(define (outcome thunk)
  (guard (problem (#t (error-object-message problem))) (list (thunk))))

(define (compare name operands wanted found)
  (let ((wanted (outcome wanted)) (found (outcome found)))
    (unless (equal? wanted found)
      (set! disagreements (+ disagreements 1))
      (write (list name operands wanted found)))))

;; `inlined` first meets enough floats to be specialised, if it takes them.
(define (check name primitive inlined arity)
  (when (pair? (outcome (lambda () (apply inlined (list-tail '(1.5 2.5) (- 2 arity))))))
    (do ((n 0 (+ n 1))) ((= n 600)) (if (= arity 1) (inlined 1.5) (inlined 1.5 2.5))))
  (for-each (lambda (x)
              (for-each (lambda (operands)
                          (compare name operands
                                   (lambda () (apply primitive operands))
                                   (lambda () (apply inlined operands))))
                        (if (= arity 1) (list (list x)) (map (lambda (y) (list x y)) samples))))
            samples))

(define-syntax check-unary
  (syntax-rules () ((_ f ...) (begin (check 'f f (lambda (x) (f x)) 1) ...))))
(define-syntax check-binary
  (syntax-rules ()
    ((_ f ...) (begin (check 'f f (lambda (x y) (f x y)) 2) ...
                      (check 'f (lambda (x) (apply f (list x 2))) (lambda (x) (f x 2)) 1) ...))))
(define-syntax check-branches
  (syntax-rules ()
    ((_ f ...) (begin (check 'f (lambda operands (if (apply f operands) 1 2))
                             (lambda (x y) (if (f x y) 1 2))
                             2)
                      ...))))

(check-unary fx- fxnot fxzero? fl- flabs flsqrt flzero? flnegative? fixnum? flonum? fixnum->flonum)
(check-binary fx+ fx- fx* fxmin fxdiv fxmod div mod fx<? fxarithmetic-shift fxarithmetic-shift-left
              fxarithmetic-shift-right fl+ fl/ flmax fl<?)
(check-branches fx=? fl>=?)
(check 'nested (lambda (x y) (apply fl* (list (+ x 0.5) y))) (lambda (x y) (fl* (+ x 0.5) y)) 2)

(define (bytes) (u8-list->bytevector '(1 130 3 4 5 6 7 248 9 10)))
(define-syntax check-packed
  (syntax-rules ()
    ((_ (ref set!) ...)
     (begin
       (check 'ref (lambda (i) (apply ref (list (bytes) i))) (lambda (i) (ref (bytes) i)) 1) ...
       (check 'set!
              (lambda (i x) (let ((b (bytes))) (apply set! (list b i x)) b))
              (lambda (i x) (let ((b (bytes))) (set! b i x) b))
              2)
       ...))))
(check-packed (bytevector-s8-ref bytevector-s8-set!)
              (bytevector-u32-native-ref bytevector-u32-native-set!)
              (bytevector-s64-native-ref bytevector-s64-native-set!)
              (bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!))
(write (list disagreements (bytevector-u16-ref (bytes) 0 (endianness big))))
(newline)
