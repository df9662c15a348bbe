;;; Boxes.
(define-library (srfi 111)
  (export box box? set-box! unbox))
