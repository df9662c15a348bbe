; Section 4.2.5: delayed evaluation.
(import (scheme base) (scheme write) (scheme lazy))
(include "examples.inc")

(define (countdown n) (if (= n 0) (delay 'end) (delay-force (countdown (- n 1)))))

(examples
 (force (delay (+ 1 2))) => 3
 (notes-of (lambda (note) (let ((p (delay (note 'run)))) (note 'made) (force p) (force p))))
 => (made run)
 (map promise? (list (delay 1) (delay-force (delay 1)) (make-promise 1) 1 list)) => (#t #t #t #f #f)
 (list (force (make-promise 1)) (force 2)) => (1 2)
 (let ((p (delay 1))) (eq? p (make-promise p))) => #t
 (promise? (force (delay (delay 1)))) => #t
 (force (countdown 1000)) => end

 ;; Promises in one chain share one evaluation, whichever is forced first.
 (notes-of (lambda (note)
             (let* ((a (delay (begin (note 'run) 7))) (b (delay-force a)) (c (delay-force b)))
               (for-each (lambda (p) (note (force p))) (list b c a)))))
 => (run 7 7 7)

 ;; A promise that forces itself keeps the value that is ready first.
 (letrec ((again? #t)
          (p (delay (if again? (begin (set! again? #f) (force p) 'outer) 'inner))))
   (force p))
 => inner

 ;; An exception leaves the promise unforced.
 (let* ((tries 0) (p (delay (begin (set! tries (+ tries 1)) (if (= tries 1) (raise 0) tries)))))
   (guard (c (#t (force p))) (force p)))
 => 2
 (force (delay-force 5)) fails "delay-force: expected a promise")

(display "done\n")
