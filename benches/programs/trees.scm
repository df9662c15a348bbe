;; Long-lived allocation: a forest stays live while its trees are replaced one by one.
(import (scheme base) (scheme write))

(define (grow depth)
  (if (= depth 0) '() (cons (grow (- depth 1)) (grow (- depth 1)))))

(define (size tree)
  (if (null? tree) 0 (+ 1 (size (car tree)) (size (cdr tree)))))

(define forest (make-vector 500 '()))

(define result
  (do ((turn 0 (+ turn 1))
       (felled 0 (let* ((plot (modulo (* turn 7) 500)) (old (vector-ref forest plot)))
                   (vector-set! forest plot (grow 12))
                   (+ felled (size old)))))
      ((= turn 4000) felled)))

(display (if (equal? result 14332500) "ok" result))
(newline)
