;; SRFI 60: older names for what SRFI 151 does. Its lists of booleans start with the highest bit.

;;; `(bitwise-merge mask i j)`: the bits of `i` where `mask` has ones, and of `j` elsewhere.
(define (bitwise-merge mask i j) (%merge-bits 'bitwise-merge mask i j))

;;; `(logtest i j)`: whether they have a one in common.
(define (logtest i j) (not (zero? (%merge-bits 'logtest i j 0))))

;;; `(any-bits-set? i j)`: whether they have a one in common.
(define (any-bits-set? i j) (not (zero? (%merge-bits 'any-bits-set? i j 0))))

;;; `(logcount i)`: the number of ones in `i`, or of zeros if it is negative.
(define (logcount bits) (bit-count (%checked-bits 'logcount bits)))

;;; `(log2-binary-factors i)`: the index of the lowest one, or -1 if `i` is zero.
(define (log2-binary-factors bits) (first-set-bit (%checked-bits 'log2-binary-factors bits)))

;;; `(logbit? index i)`: whether that bit of `i` is one.
(define (logbit? index bits)
  (%check-count 'logbit? index)
  (bit-set? index (%checked-bits 'logbit? bits)))

;;; `(copy-bit-field to from start end)`: `to` with the low bits of `from` in the field.
(define (copy-bit-field bits source start end)
  (%replace-field 'copy-bit-field bits source start end))

;;; `(rotate-bit-field i count start end)`: `i` with the field rotated `count` bits to the left.
(define (rotate-bit-field bits count start end)
  (%rotate-field 'rotate-bit-field bits count start end))

;;; `(reverse-bit-field i start end)`: `i` with the bits of the field in the opposite order.
(define (reverse-bit-field bits start end) (%reverse-field 'reverse-bit-field bits start end))

;;; `(integer->list i [length])`: the bits of `i` as booleans, highest first.
(define integer->list
  (case-lambda
    ((bits) (reverse (%all-bits 'integer->list bits)))
    ((bits size) (reverse (%bits->list 'integer->list (%checked-bits 'integer->list bits) size)))))

;;; `(list->integer list)`: the integer with these booleans as its bits, highest first.
(define (list->integer flags)
  (%check-list 'list->integer flags)
  (list->bits (reverse flags)))

;;; `(booleans->integer boolean ...)`: the integer with these bits, highest first.
(define (booleans->integer . flags) (list->integer flags))
