(import (scheme base) (scheme write) (microlisp match)
        (rename (rnrs records syntactic) (define-record-type define-r6rs-record)))

(define (show x) (write x) (newline))
(define (complaint thunk) (guard (e (#t (error-object-message e))) (thunk)))

(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define-r6rs-record shape (fields name))
(define-r6rs-record circle (parent shape) (fields (mutable radius)))

(define describe
  (match-lambda
    (($ point 0 y) (list 'on-axis y))
    ((@ point (y y) (x x)) (list 'at x y))
    ((@ circle (radius 0) (name name)) (list 'dot name))
    (($ shape name) name)
    (_ 'other)))
(show (map describe (list (make-point 0 1) (make-point 2 3) (make-circle 'a 0) (make-circle 'b 1) 5)))

(define data (list 1 (vector 2 3) (make-point 4 5) 6))
(match data
  (((set! first!) #((set! item!) ...) ($ point (and (get! x) (set! x!))) . (set! tail!))
   (first! 'a)
   (for-each (lambda (store!) (store! 'b)) item!)
   (x! 'c)
   (tail! '())
   (show (list (car data) (cadr data) (x) (length data)))))

(show (complaint (lambda () (match (make-point 1 2) (($ point _ (set! y!)) (y! 0))))))
(show (complaint (lambda () (match (make-point 1 2) ((@ point (z z)) z)))))
(show (complaint (lambda () (match 1 (($ data) 'record)))))
