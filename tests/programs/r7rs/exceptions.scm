; Sections 4.2.7 and 6.11: exceptions.
(import (scheme base) (scheme write) (scheme file) (scheme read))
(include "examples.inc")

(define-syntax raised
  (syntax-rules () ((_ expression) (guard (condition (else condition)) expression))))

(define (kinds condition)
  (list (error-object? condition) (read-error? condition) (file-error? condition)))

(examples
 (with-exception-handler (lambda (c) (* c 2)) (lambda () (+ 1 (raise-continuable 20)))) => 41
 (with-exception-handler list (lambda () (list (raise-continuable 1) (raise-continuable 2))))
 => ((1) (2))
 (with-exception-handler list (lambda () (values 1 2))) gives (1 2)
 (with-exception-handler (lambda (c) (values c c)) (lambda () (raise-continuable 1))) gives (1 1)
 (with-exception-handler
  (lambda (c) (list 'outer c))
  (lambda ()
    (with-exception-handler (lambda (c) (raise-continuable (list 'inner c)))
                            (lambda () (raise-continuable 0)))))
 => (outer (inner 0))
 (with-exception-handler list (lambda () (raise 'oops))) fails "not continuable"
 (with-exception-handler list (lambda () (car 0))) fails "not continuable"
 (raised (begin (with-exception-handler list list) (raise-continuable 'after))) => after

 (guard (c ((symbol? c) 'symbol) ((number? c) 'number)) (raise 1)) => number
 (guard (c ((assq 'key c) => cdr)) (raise '((key . 7)))) => 7
 (guard (c ((memv 2 c))) (raise '(1 2))) => (2)
 (guard (c (#f 0)) (define a 1) (values a 2)) gives (1 2)
 (guard (c (else (values c c))) (raise 1)) gives (1 1)
 (raised (guard (c ((string? c) 'wrong)) (raise 'passed-on))) => passed-on
 (raised (guard (c (else (raise (list c)))) (raise 'again))) => (again)
 (with-exception-handler (lambda (c) 10)
                         (lambda () (guard (c (#f 0)) (+ 1 (raise-continuable 'ask)))))
 => 11
 (let ((else #f)) (raised (guard (c (else 'taken)) (raise 'declined)))) => declined

 (let ((c (raised (error "too hot:" 451 'degrees))))
   (list (error-object-message c) (error-object-irritants c)))
 => ("too hot:" (451 degrees))
 (kinds (raised (error "plain"))) => (#t #f #f)
 (kinds (raised (vector-ref (vector) 0))) => (#t #f #f)
 (kinds (raised (read (open-input-string "(1")))) => (#t #t #f)
 (kinds (raised (open-input-file "no/such/file"))) => (#t #f #t)
 (kinds 'symbol) => (#f #f #f))

(misuses (with-exception-handler 1 list) (with-exception-handler list 1)
         (error-object-message 1) (error-object-irritants 'a))

(display "done\n")
