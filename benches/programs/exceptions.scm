;; Raising and handling conditions, through dynamic-wind and parameterize.
(import (scheme base) (scheme write))

(define penalty (make-parameter 0))
(define cleanups 0)

(define (risky n)
  (case (modulo n 4)
    ((0) (raise (penalty)))
    ((1) (error "refused" 10))
    ((2) (with-exception-handler (lambda (n) (* n 2)) (lambda () (+ 2 (raise-continuable 49)))))
    (else 1000)))

(define (attempt n)
  (guard (problem ((number? problem) problem)
                  ((error-object? problem) (car (error-object-irritants problem))))
    (dynamic-wind (lambda () #f)
                  (lambda () (parameterize ((penalty 1)) (risky n)))
                  (lambda () (set! cleanups (+ cleanups 1))))))

(define result
  (do ((n 0 (+ n 1)) (total 0 (+ total (attempt n))))
      ((= n 600000) (+ total cleanups))))

(display (if (equal? result 167250000) "ok" result))
(newline)
