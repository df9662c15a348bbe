;; For each @ in: u16 s16 u32 s32 u64 s64 ieee-single ieee-double
;; These are small enough to be inlined, and a constant endianness then leaves one primitive.

;;; `(bytevector-@-ref bytevector k endianness)`: the number of that format at index `k`.
(define (bytevector-@-ref bytes index order)
  (cond ((eq? order 'little) (%little:bytevector-@-ref bytes index))
        ((eq? order 'big) (%big:bytevector-@-ref bytes index))
        (else (%not-an-endianness 'bytevector-@-ref order))))

;;; `(bytevector-@-set! bytevector k n endianness)`: stores `n` in that format at index `k`.
(define (bytevector-@-set! bytes index number order)
  (cond ((eq? order 'little) (%little:bytevector-@-set! bytes index number))
        ((eq? order 'big) (%big:bytevector-@-set! bytes index number))
        (else (%not-an-endianness 'bytevector-@-set! order))))
