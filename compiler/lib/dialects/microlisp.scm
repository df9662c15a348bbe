;; What MicroLisp programs need at run time: a way of their own to print numbers.

;; The front end resolves every predefined name, so a program starts with none.
(define-library (microlisp course) (export))

(define (%display-exact value)
  (unless (eq? value (void)) (display value)))

(define (%display-real value)
  (%display-exact (if (number? value) (%fl->string value) value)))

(define (%echo-real value)
  (unless (eq? value (void))
    (if (number? value) (display (%fl->string value)) (write value))
    (newline)))
