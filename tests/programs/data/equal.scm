(include "../numbers/checks.inc")

(define (repeat count grow seed) (if (= count 0) seed (repeat (- count 1) grow (grow seed))))
(define (doubled leaf) (repeat 200 (lambda (half) (cons half half)) (list leaf)))
(define (tripled leaf) (repeat 200 (lambda (part) (vector part part part)) leaf))
(define (nested leaf) (repeat 100000 (lambda (inner) (list inner 0)) leaf))

(define (ring period last)
  (let* ((end (list last)) (all (append (make-list (- period 1) 'a) end)))
    (set-cdr! end all)
    all))

(same
 ((equal? (doubled 1) (doubled 1)) #t)
 ((equal? (cons (doubled 1) 1) (cons (doubled 1) 2)) #f)
 ((equal? (tripled "a") (tripled (string #\a))) #t)
 ((equal? (nested 1) (nested 1)) #t) ((equal? (nested 1) (nested 2)) #f)
 ((equal? (ring 1021 'a) (ring 1062 'a)) #t) ((equal? (ring 3 'a) (ring 5000 'b)) #f)
 ((equal? '#0=#(1 #0#) '#1=#(1 #(1 #1#))) #t)
 ((equal? #(1 2) #(1 2 3)) #f) ((equal? #() '()) #f) ((equal? "a" #u8(97)) #f)
 ((equal? '(1e300 1/3 #u8(1)) (list (* 1e300 1) (/ 2 6) (bytevector 1))) #t)
 ((equal? '(0.0) '(-0.0)) #f) ((equal? '(2) '(2.0)) #f))
; skip: stress
