(define (say x) (display x) x)
(- (say 9) (say 2) (say 3))
(< (say 2) (say 1) (say 3))
(and (> (say 1) 2) (> (say 2) 1))
(<= 1 1 2)
(/ 12 2 3)
(+ 3)
(* 3)
1/4
100000000000000000000
