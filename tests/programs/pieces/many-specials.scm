; lang: pieces-dynamic
(define (all) (list a b c d e f g h i j k l m n o p q r))
(define (inner j k l m n o p q r) (all))
(define (outer a b c d e f g h i) (inner 10 11 12 13 14 15 16 17 18))
(outer 1 2 3 4 5 6 7 8 9)
f
