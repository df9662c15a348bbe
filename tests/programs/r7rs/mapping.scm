; Section 6.10: apply, and the procedures that map.
(import (scheme base) (scheme write) (scheme char))
(include "examples.inc")

(define endless (let ((items (list 10 20))) (set-cdr! (cdr items) items) items))

;; The results of `(run proc)`, as the call of `proc` on `hole` returns again with each filler.
(define (reentered run hole fillers)
  (let ((again #f) (results '()))
    (let ((result (run (lambda (item . others)
                         (if (eqv? item hole) (call/cc (lambda (k) (set! again k) item)) item)))))
      (set! results (cons result results))
      (if (null? fillers)
          (reverse results)
          (let ((filler (car fillers))) (set! fillers (cdr fillers)) (again filler))))))

(examples
 (map procedure? (list car (lambda () 1) 'car (call/cc values))) => (#t #t #f #t)
 (list (apply + '()) (apply list 1 2 '(3 4))) => (0 (1 2 3 4))

 (map - '(1 2 3)) => (-1 -2 -3)
 (map - '()) => ()
 (map + '(1 2 3) '(10 20)) => (11 22)
 (map + '(1 2 3) endless) => (11 22 13)
 (map list '(a b) endless '(x y z)) => ((a 10 x) (b 20 y))
 (notes-of (lambda (note) (map note '(1 2 3)))) => (1 2 3)
 (notes-of (lambda (note) (for-each note '(1 2 3)))) => (1 2 3)
 (notes-of (lambda (note) (for-each (lambda all (note all)) '(1 2) endless))) => ((1 10) (2 20))
 (notes-of (lambda (note) (for-each (lambda all (note all)) '(1 2) '(a) endless))) => ((1 a 10))

 (list (vector-map - #(1 2)) (vector-map - #())) => (#(-1 -2) #())
 (list (vector-map + #(1 2) #(10)) (vector-map + #(1 2) #(10 20) #(1 1 1))) => (#(11) #(12 23))
 (notes-of (lambda (note) (vector-for-each note #(1 2)))) => (1 2)
 (notes-of (lambda (note) (vector-for-each (lambda all (note all)) #(1 2) #(a)))) => ((1 a))
 (string-map char-upcase "aλ") => "AΛ"
 (string-map (lambda (a b) (if (char<? a b) a b)) "adz" "bc") => "ac"
 (notes-of (lambda (note) (string-for-each note "ab"))) => (#\a #\b)
 (notes-of (lambda (note) (string-for-each (lambda all (note all)) "ab" "x"))) => ((#\a #\x))

 (reentered (lambda (proc) (map proc '(1 2 3))) 2 '(a b)) => ((1 2 3) (1 a 3) (1 b 3))
 (reentered (lambda (proc) (map proc '(1 2) endless)) 1 '(a)) => ((1 2) (a 2))
 (reentered (lambda (proc) (map proc '(1 2) endless endless)) 2 '(a)) => ((1 2) (1 a))
 (reentered (lambda (proc) (vector-map proc #(1 2 3))) 2 '(a)) => (#(1 2 3) #(1 a 3))
 (reentered (lambda (proc) (string-map proc "abc")) #\b '(#\-)) => ("abc" "a-c"))

(misuses
 (apply + 1) (map - 5) (map - '(1 . 2)) (map + '(1) 5) (map + '(1) '(1) 5)
 (for-each - #(1)) (for-each + 5 '(1)) (for-each + '(1) '(1) 5)
 (vector-map - '(1)) (vector-map + #(1) 5) (vector-map + #(1) #(1) 5)
 (vector-for-each - '(1)) (vector-for-each + #(1) 5)
 (string-map char-upcase 'a) (string-map char->integer "a") (string-map list "a" 5)
 (string-for-each list 5) (string-for-each list "a" 5))

(display "done\n")
