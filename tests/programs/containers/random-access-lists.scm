; SRFI 101, under both sets of names.
(import (scheme base) (scheme write) (srfi 1) (scheme rlist) (prefix (srfi 101) ra:))
(include "../r7rs/examples.inc")

(define (tree->rtree tree)
  (if (pair? tree) (rcons (tree->rtree (car tree)) (tree->rtree (cdr tree))) tree))

;; Every position of every shape up to this size, beside an ordinary list.
(define (agrees-with-model? size)
  (let* ((model (iota size)) (items (list->rlist model)))
    (and (= (rlength items) size)
         (equal? (rlist->list items) model)
         (equal? (make-rlist size 'a) (list->rlist (make-list size 'a)))
         (every (lambda (index)
                  (and (= (rlist-ref items index) index)
                       (equal? (rlist-tail items index) (list->rlist (drop model index)))
                       (equal? (rlist->list (rlist-set items index 'x))
                               (map (lambda (n) (if (= n index) 'x n)) model))))
                model))))

(define (literal) (rquote (a (b) . c)))

(examples
 (every agrees-with-model? (iota 17)) => #t
 (let ((pair (rcons 1 2))) (list (rpair? pair) (rcar pair) (rcdr pair) (rpair? '(1))))
 => (#t 1 2 #f)
 (map rlist? (list '() (rlist 1 2) (rcons 1 2) '(1))) => (#t #t #f #f)
 (list (eq? (literal) (literal)) (requal? (literal) (rcons 'a (rcons (rlist 'b) 'c)))) => (#t #t)
 (list (rquote a) (rnull? (rquote ())) (rpair? (vector-ref (rquote #((a))) 0))) => (a #t #t)
 (map (lambda (count) (rlength<=? (literal) count)) '(0 2 3)) => (#t #t #f)
 (equal? (rappend (rlist 1) '() (rlist 2) 3) (rquote (1 2 . 3))) => #t
 (rlist->list (rreverse (rlist 1 2 3))) => (3 2 1)
 (let-values (((old items) (rlist-ref/update (rlist 1 2) 1 -))) (cons old (rlist->list items)))
 => (2 1 -2)
 (rlist->list (rmap + (rlist 1 2) (rlist 3 4))) => (4 6)
 (notes-of (lambda (note) (rfor-each note (rlist 1 2 3)))) => (1 2 3)
 (let ((huge (rlist-set (make-rlist (expt 10 15) 0) (expt 10 14) 1)))
   (list (rlength huge) (rcar (rlist-tail huge (expt 10 14)))))
 => (1000000000000000 1)
 (ra:random-access-list->linear-access-list (ra:cons 1 (ra:quote (2)))) => (1 2))

;; Each composition must take the same part of a full tree as the one for ordinary pairs.
(define tree (let grow ((n 1)) (if (< n 16) (cons (grow (* 2 n)) (grow (+ (* 2 n) 1))) n)))
(define compositions
  (list rcaar rcadr rcdar rcddr rcaaar rcaadr rcadar rcaddr rcdaar rcdadr rcddar rcdddr rcaaaar
        rcaaadr rcaadar rcaaddr rcadaar rcadadr rcaddar rcadddr rcdaaar rcdaadr rcdadar rcdaddr
        rcddaar rcddadr rcdddar rcddddr))
(define ordinary-compositions
  (list caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar
        caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar
        cddddr))
(examples
 (every (lambda (ours theirs) (equal? (ours (tree->rtree tree)) (tree->rtree (theirs tree))))
        compositions ordinary-compositions)
 => #t)

(misuses (rcar '(1)) (rcadr (rlist 1)) (rlist-ref (rlist 1) 1) (rlist-set (rlist 1) -1 0)
         (rlist-tail (rlist 1) 2) (rlength (rcons 1 2)) (rmap + (rlist 1) (rlist)) (list->rlist 1))
