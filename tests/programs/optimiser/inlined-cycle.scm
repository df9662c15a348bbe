;; Mutual recursion reads as a cycle, also where one procedure is inlined into the other.
; exit: 70
; stderr: in up
; stderr: the 2 calls above
; stderr: calls are not shown
; stderr: in top level
(define (down n) (if (= n 0) (car n) (+ 1 (up (- n 1)))))
(define (up n) (+ 1 (down n)))
(display (down 1000))
