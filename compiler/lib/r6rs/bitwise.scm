;; R6RS's operations on the bits of exact integers, in terms of SRFI 151's.

;;; `(bitwise-bit-count i)`: the number of its ones; if it is negative, the complement of the number
;;; of its zeros.
(define (bitwise-bit-count bits)
  (let ((count (bit-count (%checked-bits 'bitwise-bit-count bits))))
    (if (negative? bits) (bitwise-not count) count)))

;;; `(bitwise-length i)`: the number of bits that `i` needs, apart from its sign.
(define (bitwise-length bits) (integer-length (%checked-bits 'bitwise-length bits)))

;;; `(bitwise-first-bit-set i)`: the index of the lowest one, or -1 if `i` is zero.
(define (bitwise-first-bit-set bits) (first-set-bit (%checked-bits 'bitwise-first-bit-set bits)))

;;; `(bitwise-bit-set? i index)`: whether that bit of `i` is one.
(define (bitwise-bit-set? bits index)
  (%check-count 'bitwise-bit-set? index)
  (bit-set? index (%checked-bits 'bitwise-bit-set? bits)))

;;; `(bitwise-copy-bit i index bit)`: `i` with `bit`, which is 0 or 1, at that index.
(define (bitwise-copy-bit bits index bit)
  (unless (memv bit '(0 1)) (%expected 'bitwise-copy-bit "0 or 1" bit))
  (%merge-bits 'bitwise-copy-bit (%single-bit 'bitwise-copy-bit index) (- bit) bits))

;;; `(bitwise-bit-field i start end)`: the bits from `start` up to `end`, shifted down to bit 0.
(define (bitwise-bit-field bits start end) (%bit-field 'bitwise-bit-field bits start end))

;;; `(bitwise-copy-bit-field to start end from)`: `to` with the low bits of `from` in the field.
(define (bitwise-copy-bit-field bits start end source)
  (%replace-field 'bitwise-copy-bit-field bits source start end))

;;; `(bitwise-rotate-bit-field i start end count)`: `i` with the field rotated `count` bits to the
;;; left.
(define (bitwise-rotate-bit-field bits start end count)
  (%rotate-field 'bitwise-rotate-bit-field bits count start end))

;;; `(bitwise-reverse-bit-field i start end)`: `i` with the bits of the field in the opposite order.
(define (bitwise-reverse-bit-field bits start end)
  (%reverse-field 'bitwise-reverse-bit-field bits start end))
