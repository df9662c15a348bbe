;; Search written as choice: a macro and continuations give `amb`, which backs up on failure.
(import (scheme base) (scheme write))

(define fail (lambda () (error "amb: no choice is left")))

(define-syntax amb
  (syntax-rules ()
    ((_) (fail))
    ((_ first rest ...)
     (let ((earlier fail))
       ((call/cc
         (lambda (retry)
           (set! fail (lambda ()
                        (set! fail earlier)
                        (retry (lambda () (amb rest ...)))))
           (lambda () first))))))))

(define (require holds) (unless holds (amb)))

(define (between low high)
  (require (<= low high))
  (amb low (between (+ low 1) high)))

;; Prints every right triangle with whole sides up to 20, by failing after each one.
(amb (let* ((a (between 1 20)) (b (between a 20)) (c (between b 20)))
       (require (= (+ (* a a) (* b b)) (* c c)))
       (write (list a b c))
       (newline)
       (amb))
     (display "no more\n"))
