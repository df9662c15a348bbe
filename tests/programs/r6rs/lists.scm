; R6RS's lists.
(import (except (scheme base) error bytevector-copy! utf8->string let-syntax letrec-syntax)
        (scheme write) (rnrs lists))
(include "../r7rs/examples.inc")

(examples
 (list (exists even? '()) (exists + '(1) '(2)) (exists even? '(2 . 1))) => (#f 3 #t)
 (list (for-all even? '()) (for-all + '(1 2) '(3 4)) (for-all even? '(1 . 2))) => (#t 6 #f)
 (remp odd? '(1 2 3 4)) => (2 4)
 (remove '(1) '((1) 2 (1))) => (2)
 (remv 1.5 '(1.5 2)) => (2)
 (remq 'a '(a b a)) => (b)
 (list (memp even? '(1 2 3)) (memp even? '(1))) => ((2 3) #f)
 (list (assp even? '((1 . a) (2 . b))) (assp even? '())) => ((2 . b) #f)
 (fold-left list 0 '(1 2) '(a b)) => ((0 1 a) 2 b)
 (fold-right list 0 '(1 2) '(a b)) => (1 a (2 b 0)))

(misuses (exists odd? '(2 . 2)) (for-all odd? 1) (remp odd? 1) (remove 1 1) (remv 1 1) (remq 1 1)
         (memp odd? 1) (assp odd? '(1)))

(display "done\n")
