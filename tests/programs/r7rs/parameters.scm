; Section 4.2.6: dynamic bindings.
(import (scheme base) (scheme write))
(include "examples.inc")

(define plain (make-parameter 1))
(define doubled (make-parameter 1 (lambda (n) (* n 2))))

(define (nested depth)
  (if (= depth 0)
      (list (plain) (doubled))
      (parameterize ((plain (+ (plain) 1))) (nested (- depth 1)))))

(examples
 (list (plain) (doubled)) => (1 2)
 (parameterize ((plain 5) (doubled (plain))) (list (plain) (doubled))) => (5 2)
 (parameterize ((plain #f)) (plain)) => #f
 (begin (parameterize ((doubled 4)) (doubled)) (doubled)) => 2
 (parameterize () (define a 1) (values a 2)) gives (1 2)
 (parameterize ((doubled 3)) (nested 100)) => (101 6)
 ((parameterize ((plain 5)) (lambda () (plain)))) => 1
 (guard (c (#t (plain))) (parameterize ((plain 5)) (raise 0))) => 1
 (notes-of (lambda (note)
             (let ((back (parameterize ((plain 'inside))
                           (let ((k (call/cc values))) (note (plain)) k))))
               (note (plain))
               (when back (back #f)))))
 => (inside 1 inside 1)
 (let ((port (open-output-string)))
   (parameterize ((current-output-port port)) (write 'a) (newline))
   (parameterize ((current-error-port port)) (write 'b (current-error-port)))
   (get-output-string port))
 => "a\nb"
 (parameterize ((current-input-port (open-input-string "text"))) (read-line)) => "text"

 (plain 2 3) fails "expected at most 1 argument"
 (parameterize ((current-output-port 5)) 1) fails "current-output-port: expected an output port"
 (parameterize ((current-input-port (current-output-port))) 1) fails "expected an input port")

(misuses (make-parameter 1 2) (parameterize ((5 1)) 1) (parameterize ((car 1)) 1)
         (parameterize ((list 1)) 1))

(display "done\n")
