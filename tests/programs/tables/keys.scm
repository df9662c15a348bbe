(include "../numbers/checks.inc")

(define-record-type point (make-point x) point? (x point-x))

;; Whether a table that holds `stored` finds `sought`.
(define (finds? equivalence stored sought)
  (let ((table (make-hash-table equivalence)))
    (hash-table-set! table stored #t)
    (hash-table-exists? table sought)))

(define (ring . items) (set-cdr! (last-pair items) items) items)

;; A string that once held a wide character.
(define (widened text)
  (let ((copy (string-copy text)))
    (string-set! copy 0 #\λ)
    (string-set! copy 0 (string-ref text 0))
    copy))

(define origin (make-point 0))

(same
 ((finds? eq? 'a 'a) #t) ((finds? eq? (list 1) (list 1)) #f) ((finds? eq? origin origin) #t)
 ((finds? eqv? (expt 10 30) (expt 10 30)) #t) ((finds? eqv? 1/2 (/ 2 4)) #t)
 ((finds? eqv? 1e300 (* 2 5e299)) #t) ((finds? eqv? 1+i (+ 1 +i)) #t) ((finds? eqv? 1 1.0) #f)
 ((finds? eqv? 0.0 -0.0) #f) ((finds? eqv? +nan.0 +nan.0) #t)
 ((finds? eqv? (string #\a) (string #\a)) #f) ((finds? eqv? #f #f) #t)
 ((finds? equal? (list 1 "a" (vector #\b 2.5)) '(1 "a" #(#\b 2.5))) #t)
 ((finds? equal? '(1 2) '(2 1)) #f) ((finds? equal? (bytevector 1 2) #u8(1 2)) #t)
 ((finds? equal? (list origin) (list origin)) #t) ((finds? equal? (ring 1 2) (ring 1 2 1 2)) #t)
 ((finds? equal? (make-vector 5000 0) (make-vector 5000 0)) #t)
 ((finds? equal? (iota 5000) (append (iota 4999) '(x))) #f)
 ((finds? string=? "café au lait" (widened "café au lait")) #t)
 ((finds? string=? "λόγος" (string-copy "λόγος")) #t) ((finds? string=? "a" "A") #f)
 ((finds? string-ci=? "Straße" "STRASSE") #t)
 ((= (hash '(1 "a")) (hash (list 1 (string #\a)))) #t) ((= (hash '(1 2)) (hash '(2 1))) #f)
 ((= (string-hash "abc") (string-hash (widened "abc"))) #t)
 ((= (string-ci-hash "abc") (string-ci-hash "ABC")) #t)
 ((= (hash-by-identity 'a) (hash-by-identity 'b)) #f)
 ((every (lambda (key) (< -1 (hash key 7) 7)) (list 1 "a" 'b origin (ring 1))) #t))

(fails
 ((hash 1 0) "hash: expected a positive exact integer")
 ((string-hash 'a) "string-hash: expected a string")
 ((string-ci-hash 1) "string-ci-hash: expected a string")
 ((hash-by-identity 1 'a) "hash-by-identity: expected a positive exact integer"))

(display "done\n")
