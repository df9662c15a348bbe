; lang: pieces-dynamic
; run: --max-stack 1M --max-heap 16M
; skip: stress
(define (ping n) (cond ((= n 0) 'done) (else (let ((m (- n 1))) (pong m)))))
(define (pong k) (and #t (apply hop (list k))))
(define hop (function (lambda (j) (ping j))))
(ping 40000)
