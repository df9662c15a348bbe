; skip: debug
; exit: 65
; stderr: hungry.scm:5:1: error[SX07]: the transformer of `hoard` needs more than
(define-macro (hoard) (make-vector 1000000000 0))
(hoard)
