; Each kind of pattern, where it fits and where it does not.
(import (scheme base) (scheme write) (microlisp match))

(define-syntax try
  (syntax-rules ()
    ((_ pattern result value ...)
     (begin (write (map (match-lambda (pattern result) (else 'no)) (list value ...)))
            (newline)))))

(try (1 "two" #\3 #t () 'six _) 'yes '(1 "two" #\3 #t () six 7) '(1 "two" #\3 #t () seven 7))
(try (a b . c) (list c b a) '(1 2) '(1 2 3 . 4) '(1) 5)
(try #(a (b)) (+ a b) #(1 (2)) #(1 (2) 3) #(1) '(1 (2)))
(try (a (b a)) b '((x) (2 (x))) '(1 (2 3)))
(try (? number? (not 0 1) n) n 0 1 2 'a)
(try (and (= length 2) (= reverse (a . _))) a '(1 2) '(1 2 3))
(try (or ('left a) ('right b) (a b _)) (list a b) '(left 1) '(right 2) '(3 4 5) '(up 1))
(try (limit (? (lambda (n) (< n limit)) n)) n '(5 4) '(5 6))
(try `(let ((,name ,value) ...) ,@body) (list name value body) '(let ((a 1) (b 2)) a b) '(let (a)))
(try `#(and ,x (not . ,y)) (cons x y) '#(and 1 (not 2)) '#(or 1 (not 2)))
(try `(,a ... . end) a '(1 2 . end) '(1 2))
(try (path *** ('leaf n)) (cons n path) '(a (b c) (d e (leaf 1)) (leaf 2)) '(leaf 3) '(a (b)))
