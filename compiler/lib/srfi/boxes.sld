;;; Boxes.
(define-library (srfi 111)
  (export box box? set-box! unbox))

;;; Boxes: SRFI 111.
(define-library (scheme box) (re-export (srfi 111)))
