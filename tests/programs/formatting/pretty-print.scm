; The shapes of the pretty printer.
; skip: stress
(import (scheme base) (scheme read) (scheme write) (microlisp format))

(pp '(define (short x) `(,x ,@'(y) (unquote @z) . #(1))))
(pretty-print
 '(define (count-leaves tree)
    (let next ((pending (list tree)) (leaves-so-far 0) (deepest-level-so-far 0) (seen '()))
      (cond ((null? pending) leaves-so-far)
            ((pair? (car pending))
             (next (cons (caar pending) (cons (cdar pending) (cdr pending))) leaves-so-far 0 seen))
            (else (next (cdr pending) (+ leaves-so-far 1) 0 seen))))))
(pretty-print (do ((n 29 (- n 1)) (squares '() (cons (* n n) squares))) ((< n 0) squares)))
(pretty-print '((name . "a string that is long enough to fill half a line")
                (other . "and another, which takes up the rest of it")))
(let ((ring (list 'a (make-string 70 #\λ) 'b)))
  (set-cdr! (cddr ring) ring)
  (pp ring (current-output-port) #t))

;; Depth costs neither native stack nor ever more indentation.
(define deep (do ((n 0 (+ n 1)) (tree '() (list 'node tree n))) ((= n 3000) tree)))
(define port (open-output-string))
(pretty-print deep port)
(write (list (equal? deep (read (open-input-string (get-output-string port))))
             (< (string-length (get-output-string port)) 50000)))
(newline)
