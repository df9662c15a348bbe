;; First-class continuations: generators that resume a walk, and early exits from a search.
(import (scheme base) (scheme write))

;; A procedure that gives the next leaf on each call, and then #f.
(define (leaf-generator tree)
  (define return #f)
  (define (walk tree)
    (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
          (else (call/cc (lambda (here) (set! resume here) (return tree))))))
  (define resume (lambda (ignored) (walk tree) (return #f)))
  (lambda () (call/cc (lambda (caller) (set! return caller) (resume #f)))))

(define (span low high)
  (if (= low high)
      low
      (let ((middle (quotient (+ low high) 2)))
        (cons (span low middle) (span (+ middle 1) high)))))

(define (first-above limit numbers)
  (call/cc (lambda (found) (for-each (lambda (n) (when (> n limit) (found n))) numbers) 0)))

(define result
  (let ((next (leaf-generator (span 1 60000))))
    (do ((leaf (next) (next))
         (total 0 (+ total leaf (first-above (modulo leaf 5) '(1 2 3 4 5)))))
        ((not leaf) total))))

(display (if (equal? result 1800210000) "ok" result))
(newline)
