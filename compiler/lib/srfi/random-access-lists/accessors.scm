;; For each @ in: a d aa ad da dd aaa aad ada add daa dad dda ddd
;; SRFI 101: the compositions of `rcar` and `rcdr`.

(define (%rca@r who pair) (%rcar who (%rc@r who pair)))
(define (%rcd@r who pair) (%rcdr who (%rc@r who pair)))

;;; `(rca@r pair)`: `(rcar (rc@r pair))`.
(define (rca@r pair) (%rca@r 'rca@r pair))

;;; `(rcd@r pair)`: `(rcdr (rc@r pair))`.
(define (rcd@r pair) (%rcd@r 'rcd@r pair))
