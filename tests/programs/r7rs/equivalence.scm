; Sections 6.1, 6.3 and 6.5: equivalence, booleans and symbols.
(import (scheme base) (scheme write))
(include "examples.inc")

(define (ring . items)
  (set-cdr! (list-tail items (- (length items) 1)) items)
  items)

(examples
 (list (eq? 'a 'a) (eq? '() '()) (eq? car car) (eq? (list 1) (list 1))) => (#t #t #t #f)
 (list (eqv? 2 2) (eqv? 2 2.0) (eqv? 0.0 -0.0) (eqv? #\a #\a) (eqv? #f '())) => (#t #f #f #t #f)
 (list (eqv? (expt 10 30) (expt 10 30)) (eqv? 1/3 (/ 2 6)) (eqv? 1e300 (* 2 5e299))) => (#t #t #t)
 (eqv? (string #\a) (string #\a)) => #f
 (equal? (list "a" (vector 1 (bytevector 2))) '("a" #(1 #u8(2)))) => #t
 (list (equal? 2 2.0) (equal? '(1) '(1 2)) (equal? "a" "A") (equal? #(1) '(1))) => (#f #f #f #f)
 (list (equal? (ring 1 2) (ring 1 2 1 2)) (equal? (ring 1 2) (ring 1 2 1))) => (#t #f)

 (map not '(#f #t 0 ())) => (#t #f #f #f)
 (map boolean? '(#true #false 0 ())) => (#t #t #f #f)
 (list (boolean=? #t #t) (boolean=? #f #f #t)) => (#t #f)

 (map symbol? '(a "a" () #f)) => (#t #f #f #f)
 (list (symbol=? 'a 'a 'a) (symbol=? 'a 'A)) => (#t #f)
 (symbol->string '|two words|) => "two words"
 (eq? (string->symbol "Mixed") 'Mixed) => #t)

(misuses (boolean=? 1 #t) (symbol=? 'a "a") (symbol->string "a") (string->symbol 'a))

(display "done\n")
