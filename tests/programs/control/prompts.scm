(import (scheme base) (scheme write) (microlisp control))
(define (show x) (write x) (newline))
(define (message thunk) (guard (e (#t (error-object-message e))) (thunk)))
(define a (make-prompt-tag 'a))
(define b (make-prompt-tag))
(define (capture thunk) (call-with-prompt a thunk (lambda (k . ignored) k)))

(show (call-with-prompt a (lambda () 1) (lambda (k) 2)))
(show (call-with-prompt a (lambda () (+ 1 (abort-to-prompt a 2 3))) (lambda (k x y) (list x y))))

;; A continuation composes, and can be used any number of times.
(let ((double (capture (lambda () (* 2 (abort-to-prompt a))))))
  (show (list (double 1) (double (double 5)) (map double '(1 2 3)))))

;; Any number of values pass both ways.
(let ((k (capture (lambda () (let-values (((x y) (abort-to-prompt a))) (values y x))))))
  (show (call-with-values (lambda () (k 1 2)) list)))
(show ((capture (lambda () (abort-to-prompt a))) 'no-frames))

;; It holds the prompts that it passed, but not the one that it stopped at.
(let ((k (capture (lambda ()
                    (list 'a (call-with-prompt b
                               (lambda () (list 'b ((abort-to-prompt a))))
                               (lambda (k x) (list 'handled x (k 0)))))))))
  (show (k (lambda () 1)))
  (show (k (lambda () (abort-to-prompt b 2))))
  (show (call-with-prompt a
          (lambda () (list 'outside (k (lambda () (abort-to-prompt a)))))
          (lambda (k) (list 'outer (k 3))))))

;; It can run inside itself.
(letrec ((k (capture (lambda () (let ((n (abort-to-prompt a))) (if (= n 0) 1 (* n (k (- n 1)))))))))
  (show (k 5)))

;; An assigned variable is shared by all uses.
(let ((k (capture (lambda () (let ((n 0)) (abort-to-prompt a) (set! n (+ n 1)) n)))))
  (k)
  (show (k)))

(show (reset (+ 1 (shift k 5))))
(show (reset (cons 1 (shift k (cons 2 (shift j (k '())))))))
(show (reset (let* ((x (shift k (append (k 1) (k 2)))) (y (shift k (append (k 10) (k 20)))))
               (list (+ x y)))))

(show (+ 1 (call/ec (lambda (k) (* 10 (k 2))))))
(show (call-with-values (lambda () (let/ec k (k 1 2) 3)) list))
(let ((k (capture (lambda () (list 'in (let/ec out (list ((abort-to-prompt a) out))))))))
  (show (list 'around (k (lambda (out) (out 7))))))

(show (message (lambda () (abort-to-prompt a))))
(show (message (lambda () (shift k 1))))
(show (message (lambda () ((call/ec values) 1))))
(show (message (lambda () (call-with-prompt a 1 2))))
