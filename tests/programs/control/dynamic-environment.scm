;; What was set up inside a prompt goes with its continuation. The rest is that of the caller.
(import (scheme base) (scheme write) (microlisp control))
(define (show x) (write x) (newline))
(define tag (make-prompt-tag))
(define (capture thunk) (call-with-prompt tag thunk (lambda (k) k)))
(define (pause) (abort-to-prompt tag))

(define events '())
(define (note! event) (set! events (cons event events)))
(define (show-events) (show (reverse events)) (set! events '()))
(define (wound name thunk)
  (dynamic-wind (lambda () (note! (list 'in name))) thunk (lambda () (note! (list 'out name)))))

(let ((k (wound 'old (lambda () (capture (lambda () (wound 1 (lambda () (wound 2 pause)))))))))
  (show-events)
  (call/cc (lambda (leave) (wound 'new (lambda () (k #f) (note! 'back) (leave #f)))))
  (show-events))

(define p (make-parameter 'global))
(define q (make-parameter 'global))
(let ((k (parameterize ((p 'old) (q 'old))
           (capture (lambda ()
                      (let ((inside (parameterize ((p 'inside)) (pause) (list (p) (q)))))
                        (list inside (p))))))))
  (show (k))
  (show (parameterize ((p 'new) (q 'new)) (list (k) (p)))))

(let ((k (capture (lambda () (pause) (display "caught"))))
      (port (open-output-string)))
  (parameterize ((current-output-port port)) (k))
  (show (get-output-string port)))

(define (tagging name thunk)
  (with-exception-handler (lambda (x) (raise-continuable (cons name x))) thunk))
(define (answering thunk) (with-exception-handler reverse thunk))
(let ((k (tagging 'old
           (lambda ()
             (capture (lambda ()
                        (let ((first (tagging 'inside (lambda () (pause) (raise-continuable '())))))
                          (list first (raise-continuable '())))))))))
  (show (answering (lambda () (tagging 'new (lambda () (reset (reset (k)))))))))

;; A `guard` that is resumed catches, and goes on where it was resumed.
(let ((k (capture (lambda () (list 'after (guard (e ((symbol? e) e)) (raise (pause))))))))
  (show (list 'here (k 'caught)))
  (show (guard (e (#t (list 'declined e))) (k 1))))
(show (guard (e (#t (error-object-message e))) (reset (car 1))))

;; A handler may abort, and be resumed.
(let ((k (capture (lambda ()
                    (with-exception-handler (lambda (x) (* x (pause)))
                                            (lambda () (+ 1 (raise-continuable 10))))))))
  (show (k 4)))

;; A full continuation leaves prompts, and enters them again.
(let ((again #f) (turns 0))
  (let ((result (parameterize ((p 'around))
                  (reset (list (call/cc (lambda (k) (set! again k) 0)) (p) (shift k (k turns)))))))
    (show result)
    (set! turns (+ turns 1))
    (when (< turns 2) (again 1))))
(show (call/cc (lambda (leave) (reset (wound 1 (lambda () (leave 'left)))))))
(show-events)

;; So may a thunk of `dynamic-wind`.
(let ((k (capture (lambda () (dynamic-wind pause (lambda () (note! 'body) 1) pause)))))
  (show ((capture k)))
  (show-events))
