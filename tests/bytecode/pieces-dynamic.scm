; lang: pieces-dynamic
(define (with-two action) (let ((x 2)) (action)))
(let ((x 1))
  (list (with-two (lambda () x)) (with-two (function (lambda () x)))))
