; lang: pieces-dynamic
(define (counter n) (function (lambda () (set! n (+ n 1)))))
(define tick (counter 10))
(let ((n 0)) (list (tick) (tick) n))
(define (adder n) (lambda (x) (+ x n)))
(let ((n 100)) ((adder 1) 2))
(define (peek) i)
(do ((i 0 (+ i 1)) (seen '() (cons (peek) seen))) ((= i 3) seen))
(define (outer list) (define (helper) list) (helper))
(list (outer 1))
((adder 1) 2)
; exit: 70
; stderr: `n`
