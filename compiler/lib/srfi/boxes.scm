;; SRFI 111: boxes.

(define-record-type %box
  (%make-box content)
  %box?
  (content %box-content %set-box-content!))

;;; `(box obj)`: a new box that holds `obj`.
(define (box object) (%make-box object))

;;; `(box? obj)`: whether `obj` is a box.
(define (box? object) (%box? object))

;;; `(unbox box)`: what `box` holds.
(define (unbox object)
  (if (%box? object) (%box-content object) (%expected 'unbox "a box" object)))

;;; `(set-box! box obj)`: makes `box` hold `obj`.
(define (set-box! object content)
  (if (%box? object) (%set-box-content! object content) (%expected 'set-box! "a box" object)))
