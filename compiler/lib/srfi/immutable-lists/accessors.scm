;; For each @ in: a d aa ad da dd aaa aad ada add daa dad dda ddd
;; SRFI 116: the compositions of `icar` and `icdr`.

(define (%ica@r who pair) (%icar who (%ic@r who pair)))
(define (%icd@r who pair) (%icdr who (%ic@r who pair)))

;;; `(ica@r pair)`: `(icar (ic@r pair))`.
(define (ica@r pair) (%ica@r 'ica@r pair))

;;; `(icd@r pair)`: `(icdr (ic@r pair))`.
(define (icd@r pair) (%icd@r 'icd@r pair))
