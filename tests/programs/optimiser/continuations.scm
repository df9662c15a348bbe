;; A continuation shares the variables that are assigned, and has its own copy of nothing else.
(define (show x) (write x) (newline))
(define again #f)
(define (mark) (call/cc (lambda (k) (set! again k))))

(define (count-entries)
  (let ((entries 0))
    (mark)
    (set! entries (+ entries 1))
    (if (< entries 3) (again #f) entries)))
;; The assignment stands before the call, but the loop makes it follow too.
(define (count-turns)
  (let ((turns 0) (is-done (list #f)))
    (do ((i 0 (+ i 1))) ((= i 2))
      (set! turns (+ turns 1))
      (if (= i 0) (mark)))
    (if (car is-done) turns (begin (set-car! is-done #t) (again #f)))))
(show (list (count-entries) (count-turns)))

(define (first-even items)
  (+ 100 (call/cc (lambda (return) (for-each (lambda (x) (list x (if (even? x) (return x)))) items) 0))))
(show (list (first-even '(1 4 6)) (first-even '(1))))
(show (call/cc (lambda (k) (dynamic-wind (lambda () #f) (lambda () (k 'left)) (lambda () (display "out "))))))
(define p (make-parameter 1))
(show (list (call/cc (lambda (k) (parameterize ((p 2)) (k (p))))) (p)))
(show (call-with-values (lambda () (call/cc (lambda (k) (k 1 2)))) list))

;; `letrec` assigns its variables again when a continuation goes back into it.
(show (letrec ((x (call/cc (lambda (k) (list k)))))
        (if (procedure? (car x)) ((car x) (list 'second (lambda () x))) (eq? x ((cadr x))))))

;; A definition that runs twice makes two counters.
(define counters '())
(mark)
(define counter (let ((n 0)) (lambda () (set! n (+ n 1)) n)))
(set! counters (cons counter counters))
(if (null? (cdr counters)) (again #f))
(show (map (lambda (next) (next)) counters))
