(define-library (a) (import (scheme base)) (begin (define x 1))
  (export x absent))
(define-library (b) (import (scheme base)) (begin (define x 2)) (export x))
(import (only (scheme base) write))
(import (scheme base) (a) (b))
(set! x 3)
; exit: 65
; stderr: 2:13: error[LB04]: `absent`
; stderr: 4:29: error[LB03]: `(scheme base)` does not export `write`
; stderr: 5:27: error[LB05]: `x`
; stderr: 6:7: error[SX05]: `x` is imported
