; lang: microscheme
; compile: --echo
1234
+5678
-9876
#f
#t
'(lambda <=?)
'a
'(p q r)
'(p q . r)
(quote (a b c))
(list (define x 5))
(define f (lambda (x) (x x)))
(f procedure?)
((begin (define x 5) (lambda (z) (+ z x))) 1)
((lambda (x) (cons x x)) 1)
((let ((x 5)) (lambda (z) (+ z x))) 2)
