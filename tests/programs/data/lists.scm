(include "../numbers/checks.inc")

(define (numbers count) (do ((n count (- n 1)) (all '() (cons (- n 1) all))) ((= n 0) all)))

;; `lead` pairs, and then a cycle of `period` pairs.
(define (lasso lead period)
  (let ((all (numbers (+ lead period))))
    (set-cdr! (list-tail all (+ lead period -1)) (list-tail all lead))
    all))

(same
 ((append) ()) ((append 1) 1) ((append '() '(1) '() '(2 3) 4) (1 2 3 . 4))
 ((let ((tail (list 2))) (eq? (cdr (append '(1) tail)) tail)) #t)
 ((list-copy '(1 2 . 3)) (1 2 . 3)) ((list-copy 5) 5) ((list-tail '(1 . 2) 1) 2)
 ((map (lambda (n) (length (reverse (append (numbers n) '(end))))) '(1023 1024 1025 2048))
  (1024 1025 1026 2049))
 ((map list? (list (lasso 0 1) (lasso 1 1) (lasso 1023 1) (lasso 0 1024) (lasso 700 1500)))
  (#f #f #f #f #f))
 ((list-ref (lasso 2 3) 5000) 2) ((car (memv 4 (lasso 2 3))) 4)
 ((memv 1e300 '(1 1e300)) (1e300)) ((memv 1.0 '(1)) #f) ((member "b" '("a" "b")) ("b"))
 ((assv 100000000000000000000 '((100000000000000000000 . big))) (100000000000000000000 . big))
 ((assoc '(k) '((j . 1) ((k) . 2))) ((k) . 2))
 ((cadadr '(1 (2 3))) 3) ((cdaddr '(1 2 (3 4))) (4)))

(fails
 ((length '(1 . 2)) "length: expected a list, but got")
 ((length (lasso 5 5)) "length: expected a list that ends")
 ((append (lasso 0 2) '()) "append: expected a list that ends")
 ((append '(1) 2 '(3)) "append: expected a list")
 ((reverse (lasso 0 2)) "reverse: expected a list that ends")
 ((list-copy (lasso 0 2)) "list-copy: expected a list that ends")
 ((list->vector (lasso 0 2)) "list->vector: expected a list that ends")
 ((memq 'absent (lasso 1 2)) "memq: expected a list that ends")
 ((member 'absent '(1 . 2)) "member: expected a list")
 ((assq 'a '((b . 1) c)) "assq: expected a pair in the association list")
 ((list-ref '(1 2) 2) "list-ref: expected a list of at least 3 elements")
 ((list-tail '() 1) "list-tail: expected a list of at least 1 element,")
 ((caddr '(1 2)) "caddr: expected a pair whose cddr is a pair")
 ((cdar '(1)) "cdar: expected a pair whose car is a pair")
 ((boolean=? #t #f 0) "boolean=?: expected a boolean"))
; skip: stress
