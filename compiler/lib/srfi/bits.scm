;; SRFI 151: the operations on bits that are built from the VM's few.

(define (%checked-bits who object)
  (if (exact-integer? object) object (%expected who "an exact integer" object)))

(define (%inverse who bits) (bitwise-not (%checked-bits who bits)))

;;; `(bitwise-eqv i ...)`: folds the complement of exclusive or; -1 with no operands.
(define (bitwise-eqv . operands)
  (fold (lambda (bits result) (bitwise-xor (%inverse 'bitwise-eqv bits) result)) -1 operands))

;;; `(bitwise-nand i j)`: the complement of `i` and `j`.
(define (bitwise-nand i j) (bitwise-ior (%inverse 'bitwise-nand i) (%inverse 'bitwise-nand j)))

;;; `(bitwise-nor i j)`: the complement of `i` or `j`.
(define (bitwise-nor i j) (bitwise-and (%inverse 'bitwise-nor i) (%inverse 'bitwise-nor j)))

;;; `(bitwise-andc1 i j)`: the complement of `i`, and `j`.
(define (bitwise-andc1 i j)
  (bitwise-and (%inverse 'bitwise-andc1 i) (%checked-bits 'bitwise-andc1 j)))

;;; `(bitwise-andc2 i j)`: `i` and the complement of `j`.
(define (bitwise-andc2 i j)
  (bitwise-and (%checked-bits 'bitwise-andc2 i) (%inverse 'bitwise-andc2 j)))

;;; `(bitwise-orc1 i j)`: the complement of `i`, or `j`.
(define (bitwise-orc1 i j)
  (bitwise-ior (%inverse 'bitwise-orc1 i) (%checked-bits 'bitwise-orc1 j)))

;;; `(bitwise-orc2 i j)`: `i` or the complement of `j`.
(define (bitwise-orc2 i j)
  (bitwise-ior (%checked-bits 'bitwise-orc2 i) (%inverse 'bitwise-orc2 j)))

(define (%merge-bits who mask ones zeros)
  (bitwise-ior (bitwise-and (%checked-bits who mask) (%checked-bits who ones))
               (bitwise-and (bitwise-not mask) (%checked-bits who zeros))))

;;; `(bitwise-if mask i j)`: the bits of `i` where `mask` has ones, and of `j` elsewhere.
(define (bitwise-if mask i j) (%merge-bits 'bitwise-if mask i j))

(define (%single-bit who index)
  (%check-count who index)
  (arithmetic-shift 1 index))

;;; `(copy-bit index i boolean)`: `i` with that bit set or cleared.
(define (copy-bit index bits set?)
  (%merge-bits 'copy-bit (%single-bit 'copy-bit index) (if set? -1 0) bits))

;;; `(bit-swap index1 index2 i)`: `i` with these two bits exchanged.
(define (bit-swap index1 index2 bits)
  (let ((both (bitwise-ior (%single-bit 'bit-swap index1) (%single-bit 'bit-swap index2))))
    (if (eq? (bit-set? index1 (%checked-bits 'bit-swap bits)) (bit-set? index2 bits))
        bits
        (bitwise-xor bits both))))

;;; `(any-bit-set? mask i)`: whether `i` has any of the ones of `mask`.
(define (any-bit-set? mask bits)
  (not (zero? (%merge-bits 'any-bit-set? mask bits 0))))

;;; `(every-bit-set? mask i)`: whether `i` has all the ones of `mask`.
(define (every-bit-set? mask bits)
  (= (%merge-bits 'every-bit-set? mask bits 0) mask))

;;; `(first-set-bit i)`: the index of the lowest one, or -1 if `i` is zero.
(define (first-set-bit bits)
  (if (zero? (%checked-bits 'first-set-bit bits))
      -1
      (- (integer-length (bitwise-and bits (- bits))) 1)))

;; Ones from bit `start` up to, but without, bit `end`.
(define (%field-mask who start end)
  (%check-count who end)
  (%check-index who start 0 end)
  (- (arithmetic-shift 1 end) (arithmetic-shift 1 start)))

(define (%bit-field who bits start end)
  (arithmetic-shift (%merge-bits who (%field-mask who start end) bits 0) (- start)))

(define (%replace-field who bits field start end)
  (%merge-bits who
               (%field-mask who start end)
               (arithmetic-shift (%checked-bits who field) start)
               bits))

;;; `(bit-field i start end)`: the bits from `start` up to `end`, shifted down to bit 0.
(define (bit-field bits start end) (%bit-field 'bit-field bits start end))

;;; `(bit-field-any? i start end)`: whether the field has a one.
(define (bit-field-any? bits start end)
  (not (zero? (%bit-field 'bit-field-any? bits start end))))

;;; `(bit-field-every? i start end)`: whether the field is all ones.
(define (bit-field-every? bits start end)
  (zero? (%bit-field 'bit-field-every? (%inverse 'bit-field-every? bits) start end)))

;;; `(bit-field-clear i start end)`: `i` with zeros in the field.
(define (bit-field-clear bits start end) (%replace-field 'bit-field-clear bits 0 start end))

;;; `(bit-field-set i start end)`: `i` with ones in the field.
(define (bit-field-set bits start end) (%replace-field 'bit-field-set bits -1 start end))

;;; `(bit-field-replace dest source start end)`: `dest` with the low bits of `source` in the field.
(define (bit-field-replace bits source start end)
  (%replace-field 'bit-field-replace bits source start end))

;;; `(bit-field-replace-same dest source start end)`: `dest` with the same field of `source`.
(define (bit-field-replace-same bits source start end)
  (%merge-bits 'bit-field-replace-same (%field-mask 'bit-field-replace-same start end) source bits))

(define (%rotate-field who bits count start end)
  (let* ((field (%bit-field who bits start end))
         (width (- end start))
         (shift (modulo (%checked-bits who count) (max width 1))))
    (bit-field-replace bits
                       (bitwise-ior (arithmetic-shift field shift)
                                    (arithmetic-shift field (- shift width)))
                       start end)))

;;; `(bit-field-rotate i count start end)`: `i` with the field rotated `count` bits to the left.
(define (bit-field-rotate bits count start end)
  (%rotate-field 'bit-field-rotate bits count start end))

(define (%reverse-field who bits start end)
  (let ((field (%bit-field who bits start end)))
    (bit-field-replace bits (list->bits (reverse (bits->list field (- end start)))) start end)))

;;; `(bit-field-reverse i start end)`: `i` with the bits of the field in the opposite order.
(define (bit-field-reverse bits start end) (%reverse-field 'bit-field-reverse bits start end))

(define (%bits->list who bits size)
  (%check-count who size)
  (list-tabulate size (lambda (index) (bit-set? index bits))))

(define (%all-bits who bits)
  (%bits->list who bits (integer-length (%checked-bits who bits))))

;;; `(bits->list i [length])`: the bits of `i` as booleans, lowest first.
(define bits->list
  (case-lambda
    ((bits) (%all-bits 'bits->list bits))
    ((bits size) (%bits->list 'bits->list (%checked-bits 'bits->list bits) size))))

;;; `(bits->vector i [length])`: the bits of `i` as a vector of booleans, lowest first.
(define bits->vector
  (case-lambda
    ((bits) (list->vector (%all-bits 'bits->vector bits)))
    ((bits size)
     (list->vector (%bits->list 'bits->vector (%checked-bits 'bits->vector bits) size)))))

;;; `(list->bits list)`: the integer with these booleans as its bits, lowest first.
(define (list->bits flags)
  (%check-list 'list->bits flags)
  (fold-right (lambda (set? higher) (+ higher higher (if set? 1 0))) 0 flags))

;;; `(vector->bits vector)`: the integer with these booleans as its bits, lowest first.
(define (vector->bits flags)
  (%checked-vector-length 'vector->bits flags)
  (list->bits (vector->list flags)))

;;; `(bits boolean ...)`: the integer with these bits, lowest first.
(define (bits . flags) (list->bits flags))

;;; `(bitwise-fold proc seed i)`: folds `(proc boolean result)` over the bits of `i`, lowest first.
(define (bitwise-fold combine seed bits) (fold combine seed (%all-bits 'bitwise-fold bits)))

;;; `(bitwise-for-each proc i)`: calls `proc` on each bit of `i` as a boolean, lowest first.
(define (bitwise-for-each proc bits) (for-each proc (%all-bits 'bitwise-for-each bits)))

;;; `(bitwise-unfold stop? mapper successor seed)`: like `unfold`, but makes an integer of booleans.
(define (bitwise-unfold stop? mapper successor seed)
  (list->bits (unfold stop? mapper successor seed)))

;;; `(make-bitwise-generator i)`: a thunk that gives the next bit of `i` each time, lowest first.
(define (make-bitwise-generator bits)
  (%checked-bits 'make-bitwise-generator bits)
  (let ((index -1))
    (lambda ()
      (set! index (+ index 1))
      (bit-set? index bits))))
