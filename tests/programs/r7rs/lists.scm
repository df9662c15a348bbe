; Section 6.4: pairs and lists.
(import (scheme base) (scheme write))
(include "examples.inc")

(examples
 (map pair? '((a . b) (a) () #(a))) => (#t #t #f #f)
 (map null? '(() (a) #f)) => (#t #f #f)
 (map list? '(() (a b) (a . b) a)) => (#t #t #f #f)
 (let ((ring (list 1))) (set-cdr! ring ring) (list? ring)) => #f
 (let ((pair (cons 1 2))) (set-car! pair 'a) (set-cdr! pair '(b)) pair) => (a b)
 (list (make-list 2 'x) (make-list 0 'x) (length (make-list 3))) => ((x x) () 3)
 (map length '(() (a (b c)))) => (0 2)
 (append '(a) '() '(b c) 'd) => (a b c . d)
 (let ((tail (list 1))) (eq? tail (cdr (append '(0) tail)))) => #t
 (reverse '(a (b c) d)) => (d (b c) a)
 (list (list-tail '(a b c) 2) (list-tail '(a) 1) (list-ref '(a b c) 1)) => ((c) () b)
 (let ((items (list 1 2 3))) (list-set! items 1 'two) items) => (1 two 3)
 (let* ((items (list 1 2)) (copy (list-copy items))) (set-car! copy 0) (list items copy))
 => ((1 2) (0 2))
 (list (list-copy '(1 . 2)) (list-copy 5)) => ((1 . 2) 5)

 (list (memq 'b '(a b c)) (memq 'z '(a)) (memv 1.5 '(1 1.5))) => ((b c) #f (1.5))
 (list (member '(1) '(0 (1) 2)) (member 2.0 '(1 2 3)) (member 2.0 '(1 2 3) =)) => (((1) 2) #f (2 3))
 (member 2 '(1 2 3) <) => (3)
 (list (assq 'b '((a 1) (b 2))) (assq 'z '()) (assv 2 '((2 . b)))) => ((b 2) #f (2 . b))
 (list (assoc "k" '(("k" . 1))) (assoc 2.0 '((2 . b))) (assoc 2.0 '((2 . b)) =))
 => (("k" . 1) #f (2 . b)))

(misuses
 (set-car! '() 1) (set-cdr! 5 1) (make-list -1) (length '(1 . 2)) (append '(1 . 2) '(3))
 (reverse 'a) (list-tail '(a) 2) (list-ref '(a) 1) (list-set! (list 1) 1 0)
 (memq 'z '(a . b)) (memv 1 5) (member 1 5) (member 1 '(2 . 3) =)
 (assq 'a '(a)) (assv 1 5) (assoc 1 '(1)) (assoc 1 '(1) =) (assoc 1 5 =))

(display "done\n")
