; SRFI 133: vectors.
(import (scheme base) (scheme write) (srfi 133))
(include "../r7rs/examples.inc")

(define (count-up index n) (values (list index n) (+ n 1)))

(examples
 (list (vector-unfold - 3) (vector-unfold count-up 2 5)) => (#(0 -1 -2) #((0 5) (1 6)))
 (vector-unfold-right count-up 2 5) => #((0 6) (1 5))
 (changed (make-vector 3 'x) (lambda (v) (vector-unfold! count-up v 1 3 5))) => #(x (1 5) (2 6))
 (changed (make-vector 3 'x) (lambda (v) (vector-unfold-right! count-up v 0 2 5)))
 => #((0 6) (1 5) x)
 (list (vector-reverse-copy #(1 2 3)) (vector-reverse-copy #(1 2 3) 1)) => (#(3 2 1) #(3 2))
 (changed (vector 1 2 3 4) (lambda (v) (vector-reverse! v 0 3))) => #(3 2 1 4)
 (changed (vector 1 2 3 4) (lambda (v) (vector-reverse-copy! v 1 v 0 3))) => #(1 3 2 1)
 (changed (vector 1 2 3) (lambda (v) (vector-swap! v 0 2))) => #(3 2 1)
 (vector-concatenate '(#(1) #() #(2))) => #(1 2)
 (vector-append-subvectors #(a b c) 0 1 #(d e f) 1 3) => #(a e f)
 (list (reverse-vector->list #(1 2 3) 1) (reverse-list->vector '(1 2))) => ((3 2) #(2 1))

 (map vector-empty? '(#() #(1))) => (#t #f)
 (list (vector= eq?) (vector= = #(1) #(1.0) #(1)) (vector= = #(1) #(1 2))) => (#t #t #f)
 (list (vector-fold list 0 #(1 2)) (vector-fold list 0 #(1 2) #(a))) => (((0 1) 2) (0 1 a))
 (vector-fold-right list 0 #(1 2) #(a b)) => ((0 2 b) 1 a)
 (changed (vector 1 2) (lambda (v) (vector-map! + v #(10 20)))) => #(11 22)
 (list (vector-count odd? #(1 2 3)) (vector-count < #(1 5) #(2 2))) => (2 1)
 (vector-cumulate + 0 #(1 2 3)) => #(1 3 6)
 (map (lambda (search) (search odd? #(2 1 4 3 6)))
      (list vector-index vector-index-right vector-skip vector-skip-right))
 => (1 3 0 4)
 (list (vector-index > #(1 5) #(2 2)) (vector-index odd? #())) => (1 #f)
 (list (vector-any values #(#f 2)) (vector-any odd? #()) (vector-every + #(1 2) #(3 4))) => (2 #f 6)
 (map (lambda (n) (vector-binary-search #(1 3 5 7) n -)) '(1 7 4)) => (0 3 #f)
 (vector-partition odd? #(2 1 4 3)) gives (#(1 3 2 4) 2))

(misuses
 (vector-unfold - -1) (vector-unfold! - (vector) 0 1) (vector-reverse-copy #(1) 2)
 (vector-reverse! 1)
 (vector-reverse-copy! (vector) 0 #(1)) (vector-swap! (vector 1) 0 1) (vector-concatenate '(1))
 (vector-append-subvectors #(1) 0) (reverse-list->vector 1) (vector-empty? '()) (vector= eq? 1)
 (vector-fold + 0 '(1)) (vector-map! - 1) (vector-count < #(1) 1) (vector-cumulate + 0 1)
 (vector-index odd? 1) (vector-any odd? 1) (vector-binary-search #(1) 1 <) (vector-partition odd?
                                                                                             1))

(display "done\n")
