; The textbook's streams, alone and together with those of SRFI 41.
(include "../r7rs/examples.inc")

(define (from n) (cons-stream n (from (+ n 1))))
(define fibonacci (cons-stream 0 (cons-stream 1 (stream-map + fibonacci (stream-cdr fibonacci)))))
(define two (cons-stream 1 (cons-stream 2 the-empty-stream)))

(define (sieve numbers)
  (let ((prime (stream-car numbers)))
    (cons-stream prime (sieve (stream-filter (lambda (n) (> (remainder n prime) 0)) numbers)))))

(examples
 (list (car two) (promise? (cdr two)) (car (force (cdr two)))) => (1 #t 2)
 (list the-empty-stream stream-nil) => (() ())
 (map stream-pair? (list two '(1 2) '())) => (#t #f #f)
 (list (stream-null? '()) (stream-null? two) (empty-stream? (stream-tail two 2))) => (#t #f #t)
 (stream-first (stream-rest two)) => 2
 (stream-ref fibonacci 50) => 12586269025
 (stream->list (stream-head (sieve (from 2)) 6)) => (2 3 5 7 11 13)
 (list (stream->list (from 1) 2) (stream->list 2 (from 1))) => ((1 2) (1 2))
 (stream->list (stream-append two '() two)) => (1 2 1 2)
 (notes-of (lambda (note) (stream-for-each note two))) => (1 2)

 ;; The first element is computed at once, and every other once, when it is needed.
 (notes-of (lambda (note)
             (let ((seen (stream-map note (from 0))))
               (note 'made) (stream-ref seen 2) (note 'again) (stream-ref seen 3))))
 => (0 made 1 2 again 3)

 (stream->list (stream-map + two (stream-from 10))) => (11 13)
 (stream->list (stream-cons 0 two)) => (0 1 2)
 (stream->list (cons-stream 0 (stream 1))) => (0 1))

(misuses (stream-car '()) (stream-cdr '(1 2)) (stream-first '()) (stream-rest 1) (stream-head two 3)
         (stream-tail two 3) (stream-ref two 2))

(display "done\n")
