; run: --max-heap 8M --max-stack 8M --fuel 10000000
; skip: stress
;; A generator takes constant time and space for each item, however deep the stack is under it.
(import (scheme base) (scheme write) (microlisp control))
(define tag (make-prompt-tag))
(define (sum-of-yields next total)
  (call-with-prompt tag
    (lambda () (next total))
    (lambda (k item) (sum-of-yields k (+ total item)))))
(define (count-to limit)
  (lambda (total) (do ((n 1 (+ n 1)) (total total (abort-to-prompt tag n))) ((> n limit) total))))
(define (under depth thunk) (if (= depth 0) (thunk) (- (under (- depth 1) thunk))))
(write (under 50000 (lambda () (sum-of-yields (count-to 5000) 0))))
(newline)

;; The captured part may be larger than the stack itself.
(write (reset (under 200000 (lambda () (shift k (list (k 1) (k 2)))))))
(newline)
