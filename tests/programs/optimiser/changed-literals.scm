; However a literal reaches a search, the search sees what the program has made of it.
(define (show x) (write x) (newline))

(define (colours) '(red))
(set-car! (colours) 'blue)
(show (if (memq 'blue (colours)) 'blue 'red))

(let ((digits '(1 2)))
  (set-cdr! digits '())
  (show (if (memv 2 digits) 'long 'short)))

; The result of a search is part of the literal.
(define (from-b) (memq 'b '(a b)))
(set-car! (from-b) 'c)
(show (if (from-b) 'still-there 'gone))

(begin (set-car! (cadr '(outer #0=(x))) 'y)
       (show (if (memq 'y '#0#) 'shared 'apart)))

(define text "cat")
(define items #(1 2))
(string-set! text 0 #\b)
(vector-set! items 0 3)
(show (list (string-ref text 0) (equal? text "bat") (vector-ref items 0)))
