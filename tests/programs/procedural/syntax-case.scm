(import (rnrs))
(define (show x) (write x) (newline))

; Hygiene, both ways.
(define-syntax either
  (lambda (form)
    (syntax-case form ()
      ((_) #'#f)
      ((_ first rest ...) #'(let ((t first)) (if t t (either rest ...)))))))
(show (let ((t 5) (if list) (let 1)) (either #f t)))

; Patterns: an ellipsis in the middle, nested ones, vectors, tails, literals and tests.
(define-syntax parts
  (lambda (form)
    (syntax-case form (=>)
      ((_ => x) #''(arrow x))
      ((_ #(a ... z)) #''(z a ...))
      ((_ (k v ...) ...) #''((k ...) (v ... ...)))
      ((_ n . rest) (number? (syntax->datum #'n)) #''(number . rest))
      ((_ a ... . tail) #''(other tail)))))
(show (list (parts => 1) (parts #(1 2 3)) (parts (a 1 2) (b 3)) (parts 1 2 . 3) (parts x y . z)))
(show (let ((=> 0)) (parts => 1)))

; Capture on purpose, also from within another macro's template.
(define-syntax loop
  (lambda (form)
    (syntax-case form ()
      ((k body ...)
       (with-syntax ((break (datum->syntax #'k 'break)))
         #'(call/cc (lambda (break) (let again () body ... (again)))))))))
(define-syntax first-over
  (syntax-rules () ((_ limit) (let ((n 0)) (loop (set! n (+ n 7)) (when (> n limit) (break n)))))))
(show (let ((break 10)) (first-over break)))

; The two comparisons.
(define-syntax compare
  (lambda (form)
    (syntax-case form ()
      ((_ a b) #`'(#,(free-identifier=? #'a #'b) #,(bound-identifier=? #'a #'b))))))
(define-syntax compare-with-car (syntax-rules () ((_ a) (compare a car))))
(show (list (compare car car) (compare-with-car car) (let ((car 1)) (compare-with-car car))))

; Temporaries are distinct, and quasisyntax nests and splices.
(define-syntax rotate!
  (lambda (form)
    (syntax-case form ()
      ((_ first others ...)
       (with-syntax (((old ...) (generate-temporaries #'(first others ...))))
         #`(let #,(map list #'(old ...) #'(others ... first))
             #,@(map (lambda (name value) #`(set! #,name #,value)) #'(first others ...) #'(old ...))))))))
(show (let ((a 1) (b 2) (c 3)) (rotate! a b c) (list a b c)))
(show (syntax->datum #`(1 #`(2 #,(3 #,(+ 2 2))) #(#,@'(5 6)) . #,7)))

; A macro that defines a macro, a local one, and one that splices definitions.
(define-syntax define-constant
  (lambda (form)
    (syntax-case form ()
      ((_ name value) #'(define-syntax name (lambda (use) (syntax-case use () ((_ x (... ...)) #'(list value x (... ...))))))))))
(define (local n)
  (define-constant with-n n)
  (let ((n 'inner)) (with-n n)))
(show (local 'outer))
(let-syntax ((helper (lambda (form) #''helped)))
  (define-syntax uses-helper (lambda (form) #'(helper)))
  (define spliced (helper)))
(define helper 'plain)
(show (list (uses-helper) spliced helper))

; Syntax objects are data at run time too.
(show (syntax-case '(1 (2 3)) () ((a (b ...)) #'(b ... a))))
(show (guard (c ((syntax-violation? c) (list (condition-who c) (syntax-violation-subform c))))
        (syntax-violation #f "no" #'(f x) 1)))
