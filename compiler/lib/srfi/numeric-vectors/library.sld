;;; Numeric vectors.
(define-library (srfi 4)
  (re-export (srfi 4 u8) (srfi 4 s8) (srfi 4 u16) (srfi 4 s16) (srfi 4 u32) (srfi 4 s32)
             (srfi 4 u64) (srfi 4 s64) (srfi 4 f32) (srfi 4 f64)))

;;; The basic procedures on numeric vectors of every type.
(define-library (srfi 160 base)
  (re-export (srfi 160 base u8) (srfi 160 base s8) (srfi 160 base u16) (srfi 160 base s16)
             (srfi 160 base u32) (srfi 160 base s32) (srfi 160 base u64) (srfi 160 base s64)
             (srfi 160 base f32) (srfi 160 base f64) (srfi 160 base c64) (srfi 160 base c128)))

;;; The basic procedures on numeric vectors: SRFI 160.
(define-library (scheme vector base) (re-export (srfi 160 base)))
