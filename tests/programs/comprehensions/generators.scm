(import (scheme base) (scheme write) (srfi 42))
(define (show . items) (write items) (newline))

(show (list-ec (:list x (index i) '(a) '(b)) (cons i x)) (list-ec (:string c "a" "b") c)
      (list-ec (:vector x #(1) #() #(2)) x))
(show (list-ec (:range n 5 0 -2) n) (list-ec (:real-range x 0 1 1/2) x)
      (list-ec (:real-range x 0 1.0 1/2) x))
(show (list-ec (:char-range c #\xD7FF #\xE000) (char->integer c))
      (list-ec (:port line (open-input-string "a\nb") read-line) line))
(show (list-ec (:do ((n 1)) (< n 9) ((* n 2))) (:let half (/ n 2)) half))
(show (list-ec (:parallel (:list x '(a b c)) (:integers n) (:string c "yz")) (list x n c)))
(show (list-ec (:while (:vector n #(1 2 3 1)) (< n 3)) n)
      (list-ec (:until (:list n '(1 2 3 1)) (= n 2)) n))
(show (list-ec (: n 2) n) (list-ec (: x '(a) '(b)) x) (list-ec (: c #\a #\b) c)
      (list-ec (: x 1.5 3) x) (list-ec (: datum (open-input-string "1 (2)")) datum))

; A generator of the program's own works with all the others.
(define-syntax :tails
  (syntax-rules ()
    ((_ then variable items) (:do then ((variable items)) (pair? variable) ((cdr variable))))))
(show (list-ec (:parallel (:while (:tails t '(1 2 3)) (pair? (cdr t))) (:integers n)) (cons n t)))

(define (symbols operands)
  (cond ((null? operands) 'symbols)
        ((symbol? (car operands)) (:generator-proc (:string (symbol->string (car operands)))))
        (else #f)))
(show (list-ec (:dispatched c (index i) symbols 'hi) (cons i c)))
(:-dispatch-set! (dispatch-union (make-initial-:-dispatch) symbols))
(show (list-ec (: c 'ab) (: n 1) c) ((:-dispatch-ref) '()))
