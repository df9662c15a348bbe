; lang: pieces
(define counter)
(set! counter 1)
(list (set! counter (+ counter 1)) counter)
(begin (set! fact (lambda (n) (if (< n 2) 1 (* n (fact (- n 1)))))) (fact 5))
(begin (set! t 'true) t)
(list (atom? 1) (atom? '(1)) (atom? nil))
(getprop 'rose 'colour)
(begin (putprop 'rose 'colour 'red) (putprop 'rose 'colour 'white) (getprop 'rose 'colour))
(define (sum a b) (+ a b))
(begin (set! + *) (sum 3 4))
(wrong "No such binding" 'x)
; exit: 70
; stderr: No such binding
