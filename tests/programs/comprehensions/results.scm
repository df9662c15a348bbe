(import (scheme base) (scheme write) (srfi 42))
(define (show . items) (write items) (newline))

(show (list-ec (:range row 3) (:range column row) (cons row column)) (list-ec 'once))
(show (append-ec (:range n 3) (make-list n n)) (vector-ec (:range n 2) (- n)))
(show (string-ec (:list c '(#\o #\k)) c) (string-append-ec (:range n 8 11) (number->string n)))
(show (vector-of-length-ec 2 (:range n 2) n) (sum-ec (:range n 101) n) (product-ec (:range n 1 6) n))
(show (min-ec (:list n '(3 1 2)) n) (max-ec (:list n '(3 1 2)) n) (last-ec 'none (:range n 4) n))
(show (fold-ec '(end) (:range n 2) n cons) (fold3-ec 'none (:range n 0) n - +)
      (fold3-ec (car '()) (:range n 1 4) n - +))

; These stop early, in every loop.
(show (first-ec 'none (:integers a) (:range b a) (if (= (* a b) 6)) (list a b))
      (any?-ec (:integers n) (> n 2))
      (every?-ec (:integers n) (< n 2)))

(do-ec (:range n 10) (not (odd? n)) (or (< n 3) (> n 7)) (nested (and n) (begin (display "<")))
       (display n))
(newline)

(define-syntax complaint
  (syntax-rules () ((_ form) (guard (e (#t (show (error-object-message e)))) form))))
(complaint (min-ec (:range n 0) n))
(complaint (vector-of-length-ec 2 (:range n 3) n))
(complaint (list-ec (:range n 0 1 0) n))
(complaint (list-ec (:list n 5) n))
(complaint (list-ec (: n 'five) n))
