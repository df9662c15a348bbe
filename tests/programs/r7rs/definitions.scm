; Sections 4.3 and 5: macros, definitions, records and inclusion.
(import (scheme base) (scheme write))
(include "examples.inc")

(define-syntax exchange!
  (syntax-rules () ((_ a b) (let ((held a)) (set! a b) (set! b held)))))

(define-syntax shape
  (syntax-rules (to)
    ((_ a to b) 'range)
    ((_ #(a ...)) '(vector a ...))
    ((_ (key value ...) ... last) '((value ... key) ... last))
    ((_) (syntax-error "nothing to describe"))))

(define-values (quotient-part remainder-part) (floor/ 17 5))
(define-values (leader . followers) (values 1 2 3))

(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define-record-type other (make-other x) other? (x other-x))

(include-ci "upper-case.inc")

(examples
 (let ((held 1) (other 2)) (exchange! held other) (list held other)) => (2 1)
 (shape 1 to 2) => range
 (shape #(1 2)) => (vector 1 2)
 (shape (a 1 2) (b) end) => ((1 2 a) (b) end)
 (let ((x 'outer))
   (let-syntax ((get (syntax-rules () ((_) x))))
     (let ((x 'inner)) (get)))) => outer
 (letrec-syntax ((tally (syntax-rules () ((_) 0) ((_ a . rest) (+ 1 (tally . rest))))))
   (tally a b c)) => 3
 (let-syntax ((dots (syntax-rules () ((_) '(... ...))))) (dots)) => ...

 (list quotient-part remainder-part leader followers) => (3 2 1 (2 3))
 (let () (define a 1) (define (b) (+ a c)) (define-values (c) 2) (b)) => 3
 folded => folded-too

 (let ((p (make-point 1 2))) (set-point-x! p 3) (list (point-x p) (point-y p))) => (3 2)
 (map point? (list (make-point 1 2) (make-other 1) (vector 1 2) 'point)) => (#t #f #f #f)
 (map (lambda (is?) (is? (make-other 1))) (list other? vector? pair? procedure?)) => (#t #f #f #f))

(misuses (point-x (make-other 1)) (set-point-x! 5 1) (other-x '()))

(display "done\n")
