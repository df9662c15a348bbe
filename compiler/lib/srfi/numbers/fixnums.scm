;; SRFI 143's constants. Its procedures are primitives.

;;; `fx-width`: the number of bits in a fixnum, sign included.
(define fx-width 61)

;;; `fx-greatest`: the largest fixnum.
(define fx-greatest #xfffffffffffffff)

;;; `fx-least`: the most negative fixnum.
(define fx-least #x-1000000000000000)
