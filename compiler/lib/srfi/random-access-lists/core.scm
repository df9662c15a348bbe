;; SRFI 101: immutable lists with indexing in logarithmic time, under the names of `(scheme rlist)`.
;;
;; These are Okasaki's skew binary lists: a chain of complete binary trees in preorder, whose sizes
;; rise except that the first two may be equal. A tree of size 1 is its element, and a larger one is
;; a vector of its root and two subtrees. A length has only one shape, so `equal?` can compare them.

;; The start of the type's name tells `equal?` to compare the fields.
(define-record-type %immutable-rlist
  (%make-rlist size tree rest)
  %rpair?
  (size %rlist-size)
  (tree %rlist-tree)
  (rest %rlist-rest))

(define (%checked-rpair who object)
  (if (%rpair? object) object (%expected who "a random-access pair" object)))

(define (%subtree-size size) (quotient size 2))

;;; `(rpair? obj)`: whether `obj` is a random-access pair.
(define (rpair? object) (%rpair? object))

;;; `(rcons obj1 obj2)`: a new random-access pair.
(define (rcons head tail)
  (let ((second (and (%rpair? tail) (%rlist-rest tail))))
    (if (and (%rpair? second) (= (%rlist-size tail) (%rlist-size second)))
        (%make-rlist (+ (* 2 (%rlist-size tail)) 1)
                     (vector head (%rlist-tree tail) (%rlist-tree second))
                     (%rlist-rest second))
        (%make-rlist 1 head tail))))

(define (%rcar who pair)
  (let ((tree (%rlist-tree (%checked-rpair who pair))))
    (if (= (%rlist-size pair) 1) tree (vector-ref tree 0))))

(define (%rcdr who pair)
  (let* ((tree (%rlist-tree (%checked-rpair who pair))) (half (%subtree-size (%rlist-size pair))))
    (if (= half 0)
        (%rlist-rest pair)
        (%make-rlist half (vector-ref tree 1)
                     (%make-rlist half (vector-ref tree 2) (%rlist-rest pair))))))

;;; `(rcar pair)`: the first part of a random-access pair.
(define (rcar pair) (%rcar 'rcar pair))

;;; `(rcdr pair)`: the second part of a random-access pair.
(define (rcdr pair) (%rcdr 'rcdr pair))

;;; `(rlist? obj)`: whether `obj` is a chain of random-access pairs that ends in `()`.
(define (rlist? object) (if (%rpair? object) (rlist? (%rlist-rest object)) (null? object)))

(define (%checked-rlist who object)
  (if (rlist? object) object (%expected who "a random-access list" object)))

;;; `(list->rlist list)`: a random-access list of the elements.
(define (list->rlist items) (fold rcons '() (%fold 'list->rlist cons '() items)))

(define (%rlist->list who items)
  (define (flatten size tree tail)
    (if (= size 1)
        (cons tree tail)
        (let ((half (%subtree-size size)))
          (cons (vector-ref tree 0)
                (flatten half (vector-ref tree 1) (flatten half (vector-ref tree 2) tail))))))
  (let next ((rest (%checked-rlist who items)))
    (if (null? rest)
        '()
        (flatten (%rlist-size rest) (%rlist-tree rest) (next (%rlist-rest rest))))))

;;; `(rlist->list rlist)`: an ordinary list of the elements.
(define (rlist->list items) (%rlist->list 'rlist->list items))

;;; `(rlist obj ...)`: a random-access list of its operands.
(define (rlist . items) (list->rlist items))

;;; `(make-rlist k [obj])`: a random-access list of `k` elements, each of them `obj`. It takes
;;; logarithmic time and space.
(define (make-rlist count . optional-fill)
  (%check-count 'make-rlist count)
  (let ((fill (%optional 'make-rlist optional-fill 0)))
    ;; Returns the list of the trees of this size and larger, and the number of elements left.
    (define (from size tree)
      (if (> size count)
          (values '() count)
          (let-values (((items left) (from (+ (* 2 size) 1) (vector fill tree tree))))
            (do ((items items (%make-rlist size tree items)) (left left (- left size)))
                ((< left size) (values items left))))))
    (let-values (((items left) (from 1 fill))) items)))

;; What each literal has become, so that one expression always gives the same object.
(define %quoted-rlists (make-eq-hashtable))

(define (%quote-rlist literal)
  (define (convert datum)
    (cond ((pair? datum) (rcons (convert (car datum)) (convert (cdr datum))))
          ((vector? datum) (vector-map convert datum))
          (else datum)))
  (%intern! 'rquote %quoted-rlists literal (lambda () (convert literal))))

;;; `(rquote datum)`: like `quote`, but its pairs are random-access pairs.
(define-syntax rquote
  (syntax-rules ()
    ((_ (head . tail)) (%quote-rlist '(head . tail)))
    ((_ #(item ...)) (%quote-rlist '#(item ...)))
    ((_ datum) 'datum)))

;;; `(rlength rlist)`: the number of elements.
(define (rlength items)
  (do ((rest (%checked-rlist 'rlength items) (%rlist-rest rest))
       (total 0 (+ total (%rlist-size rest))))
      ((null? rest) total)))

;;; `(rlength<=? obj k)`: whether `obj` is a chain of at least `k` random-access pairs.
(define (rlength<=? object count)
  (%check-count 'rlength<=? count)
  (let next ((rest object) (wanted count))
    (or (<= wanted 0)
        (and (%rpair? rest) (next (%rlist-rest rest) (- wanted (%rlist-size rest)))))))

;;; `(rappend rlist ... obj)`: the elements of the lists, in front of `obj`.
(define (rappend . parts)
  (reduce-right (lambda (items tail) (fold-right rcons tail (%rlist->list 'rappend items)))
                '()
                parts))

;;; `(rreverse rlist)`: a random-access list of the elements in reverse order.
(define (rreverse items) (fold rcons '() (%rlist->list 'rreverse items)))

(define (%rlist-too-short who index) (%error who "the list is too short for the index" index))

;;; `(rlist-tail rlist k)`: the tail after the first `k` elements.
(define (rlist-tail items count)
  (%check-count 'rlist-tail count)
  (let next ((rest items) (skip count))
    (cond ((= skip 0) rest)
          ((not (%rpair? rest)) (%rlist-too-short 'rlist-tail count))
          ((>= skip (%rlist-size rest)) (next (%rlist-rest rest) (- skip (%rlist-size rest))))
          (else (next (rcdr rest) (- skip 1))))))

(define (%rlist-ref who items index)
  (define (within size tree skip)
    (let ((half (%subtree-size size)))
      (cond ((= half 0) tree)
            ((= skip 0) (vector-ref tree 0))
            ((<= skip half) (within half (vector-ref tree 1) (- skip 1)))
            (else (within half (vector-ref tree 2) (- skip half 1))))))
  (%check-count who index)
  (let next ((rest items) (skip index))
    (cond ((not (%rpair? rest)) (%rlist-too-short who index))
          ((< skip (%rlist-size rest)) (within (%rlist-size rest) (%rlist-tree rest) skip))
          (else (next (%rlist-rest rest) (- skip (%rlist-size rest)))))))

;;; `(rlist-ref rlist k)`: the element at index `k`.
(define (rlist-ref items index) (%rlist-ref 'rlist-ref items index))

;;; `(rlist-set rlist k obj)`: the list with `obj` at index `k`.
(define (rlist-set items index item)
  (define (within size tree skip)
    (if (= size 1)
        item
        (let ((half (%subtree-size size))
              (root (vector-ref tree 0))
              (left (vector-ref tree 1))
              (right (vector-ref tree 2)))
          (cond ((= skip 0) (vector item left right))
                ((<= skip half) (vector root (within half left (- skip 1)) right))
                (else (vector root left (within half right (- skip half 1))))))))
  (%check-count 'rlist-set index)
  (let next ((rest items) (skip index))
    (unless (%rpair? rest) (%rlist-too-short 'rlist-set index))
    (let ((size (%rlist-size rest)) (tree (%rlist-tree rest)))
      (if (< skip size)
          (%make-rlist size (within size tree skip) (%rlist-rest rest))
          (%make-rlist size tree (next (%rlist-rest rest) (- skip size)))))))

;;; `(rlist-ref/update rlist k proc)`: two values, the element at index `k` and the list with `proc`
;;; of it there.
(define (rlist-ref/update items index proc)
  (let ((item (%rlist-ref 'rlist-ref/update items index)))
    (values item (rlist-set items index (proc item)))))

(define (%rlists->lists who lists)
  (let ((converted (map (lambda (items) (%rlist->list who items)) lists)))
    (unless (%chain? = (map rlength lists))
      (%error who "expected lists of one length, but their lengths are" (map rlength lists)))
    converted))

;;; `(rmap proc rlist1 rlist2 ...)`: a random-access list of the results of `proc` on the elements.
(define (rmap proc items . others)
  (list->rlist (apply map proc (%rlists->lists 'rmap (cons items others)))))

;;; `(rfor-each proc rlist1 rlist2 ...)`: calls `proc` on the elements in order.
(define (rfor-each proc items . others)
  (apply for-each proc (%rlists->lists 'rfor-each (cons items others))))
