;; Each instruction that stands for a primitive agrees with that primitive, wherever its operands lie.
; skip: stress
(define samples
  (list 0 1 -1 2 -7 62 (- (expt 2 60) 1) (- (expt 2 60)) (expt 2 70) 1/2 0.0 -0.0 2.5 -1.5 1e300
        +inf.0 +nan.0 +i #\a #\b #\x3bb "abc" "a\x3bb;" 'a '() #f '((1 . 2) (3 4) 5 6) #(1 2) #u8(3 4)))
(define compared 0)

(define (outcome thunk)
  (guard (problem (#t (error-object-message problem))) (list (thunk))))

(define (compare procedure operands thunk)
  (set! compared (+ compared 1))
  (let ((wanted (outcome (lambda () (apply procedure operands)))) (found (outcome thunk)))
    (unless (equal? wanted found) (write-line (list procedure operands wanted found)))))

(define-syntax check-unary
  (syntax-rules ()
    ((_ operator ...)
     (for-each (lambda (x) (compare operator (list x) (lambda () (operator x))) ...) samples))))

(define-syntax check-binary
  (syntax-rules ()
    ((_ operator ...)
     (for-each
      (lambda (x)
        (compare operator (list x 2) (lambda () (operator x 2))) ...
        (compare operator (list 2 x) (lambda () (operator 2 x))) ...
        (compare operator (list #\b x) (lambda () (operator #\b x))) ...
        (for-each (lambda (y) (compare operator (list x y) (lambda () (operator x y))) ...) samples))
      samples))))

(define-syntax check-branches
  (syntax-rules ()
    ((_ test ...)
     (let-syntax ((branching (syntax-rules () ((_ operator x y) (eq? 'yes (if (operator x y) 'yes (list)))))))
       (for-each
        (lambda (x)
          (for-each (lambda (y) (compare test (list x y) (lambda () (branching test x y))) ...) samples))
        samples)))))

(check-unary - abs zero? positive? negative? even? odd? not null? pair? vector? symbol? char? string?
             boolean? number? car cdr caar cadr cddr cadddr vector-length string-length
             bytevector-length char->integer integer->char)
(check-binary + - * / quotient remainder modulo bitwise-and bitwise-xor min max = < >= eqv? char=?
              char<? char>=? vector-ref string-ref bytevector-u8-ref)
(check-branches = < <= > >= eqv? char=? char<? char<=? char>? char>=?)
(write-line compared)
