;; Chez Scheme's numeric procedures. Most of its others are second names, in `library.sld`.

(define (%checked-real who number)
  (if (real? number) number (%expected who "a real number" number)))

(define (%checked-fixnum who number)
  (if (fixnum? number) number (%expected who "a fixnum" number)))

(define (%checked-flonum who number)
  (if (flonum? number) number (%expected who "a flonum" number)))

;;; `(nonnegative? x)`: whether `x` is zero or more.
(define (nonnegative? number) (>= (%checked-real 'nonnegative? number) 0))

;;; `(nonpositive? x)`: whether `x` is zero or less.
(define (nonpositive? number) (<= (%checked-real 'nonpositive? number) 0))

;;; `(bignum? obj)`: whether `obj` is an exact integer that is not a fixnum.
(define (bignum? object) (and (exact-integer? object) (not (fixnum? object))))

;;; `(ratnum? obj)`: whether `obj` is an exact fraction that is not an integer.
(define (ratnum? object) (and (rational? object) (exact? object) (not (integer? object))))

;;; `(fx1+ fx)`: `fx` plus one.
(define (fx1+ number) (fx+ number 1))

;;; `(fx1- fx)`: `fx` minus one.
(define (fx1- number) (fx- number 1))

;;; `(fxsrl fx count)`: `fx` shifted right, with zeros coming in at the top.
(define (fxsrl bits count)
  (if (and (fxnegative? bits) (fxpositive? count))
      (fxarithmetic-shift-right (fxand (fxarithmetic-shift-right bits 1) (greatest-fixnum))
                                (fx- count 1))
      (fxarithmetic-shift-right bits count)))

(define (%wrap-to-fixnum number)
  (if (fixnum? number) number (mod0 number (expt 2 (fixnum-width)))))

;;; `(fxsll fx count)`: `fx` shifted left. The bits that leave at the top are lost.
(define (fxsll bits count)
  (%check-index 'fxsll count 0 (fixnum-width))
  (%wrap-to-fixnum (arithmetic-shift (%checked-fixnum 'fxsll bits) count)))

(define-syntax %wrapping
  (syntax-rules ()
    ((_ who operate)
     (lambda (one other)
       (%wrap-to-fixnum (operate (%checked-fixnum who one) (%checked-fixnum who other)))))))

;;; `(fx+/wraparound fx1 fx2)`: as many low bits of the sum as a fixnum has.
(define fx+/wraparound (%wrapping 'fx+/wraparound +))

;;; `(fx-/wraparound fx1 fx2)`: as many low bits of the difference as a fixnum has.
(define fx-/wraparound (%wrapping 'fx-/wraparound -))

;;; `(fx*/wraparound fx1 fx2)`: as many low bits of the product as a fixnum has.
(define fx*/wraparound (%wrapping 'fx*/wraparound *))

;;; `(logbit0 index n)`: `n`, with that bit clear.
(define (logbit0 index bits) (logand bits (lognot (%single-bit 'logbit0 index))))

;;; `(logbit1 index n)`: `n`, with that bit set.
(define (logbit1 index bits) (logior bits (%single-bit 'logbit1 index)))

;;; `(flonum->fixnum fl)`: `fl` without its fraction, as a fixnum.
(define (flonum->fixnum number)
  (let ((whole (and (finite? (%checked-flonum 'flonum->fixnum number)) (exact (truncate number)))))
    (if (fixnum? whole) whole (%error 'flonum->fixnum "this is beyond the fixnums:" number))))

;;; `(decode-float fl)`: a vector of the integers `m`, `e` and `s` for which `fl` is `s * m * 2^e`.
(define (decode-float number)
  (let ((bytes (make-bytevector 8)))
    (bytevector-ieee-double-native-set! bytes 0 (%checked-flonum 'decode-float number))
    (let* ((bits (bytevector-u64-native-ref bytes 0))
           (fraction (bit-field bits 0 52))
           (exponent (bit-field bits 52 63))
           (sign (if (bit-set? 63 bits) -1 1)))
      (cond ((positive? exponent) (vector (+ fraction (expt 2 52)) (- exponent 1075) sign))
            ((zero? fraction) (vector 0 0 sign))
            (else (vector fraction -1074 sign))))))

;;; `(isqrt n)`: the greatest integer whose square is at most `n`.
(define (isqrt number)
  (unless (and (integer? number) (>= number 0))
    (%expected 'isqrt "an integer that is not negative" number))
  (let-values (((root rest) (exact-integer-sqrt (exact number))))
    (if (exact? number) root (inexact root))))

;;; `(expt-mod n1 n2 n3)`: `(modulo (expt n1 n2) n3)`, without ever making the power.
(define (expt-mod base power modulus)
  (%check-count 'expt-mod power)
  (do ((power power (quotient power 2))
       (factor (modulo base modulus) (modulo (* factor factor) modulus))
       (result (modulo 1 modulus) (if (odd? power) (modulo (* result factor) modulus) result)))
      ((zero? power) result)))

(define (%checked-number who number)
  (if (number? number) number (%expected who "a number" number)))

;;; `(conjugate z)`: `z`, with its imaginary part negated.
(define (conjugate number)
  (make-rectangular (real-part (%checked-number 'conjugate number)) (- (imag-part number))))

;;; `(magnitude-squared z)`: the square of the magnitude of `z`.
(define (magnitude-squared number)
  (+ (square (real-part (%checked-number 'magnitude-squared number))) (square (imag-part number))))

;; `formula` serves where `on-flonum` has no real result.
(define (%hyperbolic who number on-flonum formula)
  (let ((result (and (real? (%checked-number who number)) (on-flonum (inexact number)))))
    (cond ((not (and result (eq? (nan? result) (nan? number)))) (formula number))
          ((and (exact? number) (or (zero? result) (zero? number))) (exact result))
          (else result))))

;;; `(sinh z)`: the hyperbolic sine.
(define (sinh number) (%hyperbolic 'sinh number flsinh (lambda (z) (/ (- (exp z) (exp (- z))) 2))))

;;; `(cosh z)`: the hyperbolic cosine.
(define (cosh number) (%hyperbolic 'cosh number flcosh (lambda (z) (/ (+ (exp z) (exp (- z))) 2))))

;;; `(tanh z)`: the hyperbolic tangent.
(define (tanh number) (%hyperbolic 'tanh number fltanh (lambda (z) (/ (sinh z) (cosh z)))))

;;; `(asinh z)`: the inverse of `sinh`.
(define (asinh number)
  (%hyperbolic 'asinh number flasinh (lambda (z) (log (+ z (sqrt (+ (* z z) 1)))))))

;;; `(acosh z)`: the inverse of `cosh`.
(define (acosh number)
  (%hyperbolic 'acosh number flacosh (lambda (z) (log (+ z (* (sqrt (+ z 1)) (sqrt (- z 1))))))))

;;; `(atanh z)`: the inverse of `tanh`.
(define (atanh number)
  (%hyperbolic 'atanh number flatanh (lambda (z) (/ (- (log (+ 1 z)) (log (- 1 z))) 2))))

;;; `(random-seed [seed])`: a number that, given back as `seed`, makes `random` repeat what follows.
(define random-seed
  (case-lambda
    (() (let ((seed (+ 1 (random #xffffffff)))) (random-seed seed) seed))
    ((seed)
     (%check-index 'random-seed seed 1 #xffffffff)
     (random-source-pseudo-randomize! default-random-source seed 0))))
