;; SRFI 116: immutable pairs, making lists of them, and converting them.

;; The start of the type's name tells `equal?` to compare the fields.
(define-record-type %immutable-pair
  (%ipair head tail)
  %ipair?
  (head %ipair-head)
  (tail %ipair-tail))

(define (%checked-ipair who object) (if (%ipair? object) object (%expected who "an ipair" object)))
(define (%icar who pair) (%ipair-head (%checked-ipair who pair)))
(define (%icdr who pair) (%ipair-tail (%checked-ipair who pair)))

;; Whether `rest`, a tail of the ilist `items`, has an element.
(define (%ilist-goes-on? who items rest)
  (or (%ipair? rest) (and (not (null? rest)) (%expected who "an ilist" items))))

(define (%ifold who combine seed items)
  (let next ((rest items) (result seed))
    (if (%ilist-goes-on? who items rest)
        (next (%ipair-tail rest) (combine (%ipair-head rest) result))
        result)))

(define (%ilist->list who items) (reverse (%ifold who cons '() items)))

(define (%ilists->lists who lists) (map (lambda (items) (%ilist->list who items)) lists))

;;; `(ipair obj1 obj2)`: a new immutable pair.
(define (ipair head tail) (%ipair head tail))

;;; `(xipair d a)`: `(ipair a d)`.
(define (xipair tail head) (%ipair head tail))

;;; `(ipair? obj)`: whether `obj` is an immutable pair.
(define (ipair? object) (%ipair? object))

;;; `(not-ipair? obj)`: whether `obj` is anything but an immutable pair.
(define (not-ipair? object) (not (%ipair? object)))

;;; `(icar ipair)`: its first part.
(define (icar pair) (%icar 'icar pair))

;;; `(icdr ipair)`: its second part.
(define (icdr pair) (%icdr 'icdr pair))

;;; `(icar+icdr ipair)`: two values, its parts.
(define (icar+icdr pair) (values (%icar 'icar+icdr pair) (%icdr 'icar+icdr pair)))

;;; `(replace-icar ipair obj)`: an ipair of `obj` and the second part of `ipair`.
(define (replace-icar pair head) (%ipair head (%icdr 'replace-icar pair)))

;;; `(replace-icdr ipair obj)`: an ipair of the first part of `ipair` and `obj`.
(define (replace-icdr pair tail) (%ipair (%icar 'replace-icdr pair) tail))

;;; `(ilist obj ...)`: an immutable list of its operands.
(define (ilist . items) (list->ilist items))

;;; `(ipair* obj ... tail)`: like `ilist`, but the last operand is the tail.
(define (ipair* first . others) (reduce-right %ipair '() (cons first others)))

;;; `(iq datum ...)`: an ilist of the data, in which every pair has become an ipair.
(define-syntax iq
  (syntax-rules ()
    ((_ . data) (tree->itree 'data))))

;;; `(make-ilist k [obj])`: an ilist of `k` elements, each of them `obj`.
(define (make-ilist count . optional-fill)
  (%check-count 'make-ilist count)
  (list->ilist (make-list count (%optional 'make-ilist optional-fill #f))))

;;; `(ilist-tabulate n proc)`: the ilist of `(proc 0)` to `(proc (- n 1))`.
(define (ilist-tabulate count proc)
  (%check-count 'ilist-tabulate count)
  (list->ilist (list-tabulate count proc)))

;;; `(iiota count [start [step]])`: an ilist of `count` numbers from `start` (0), `step` (1) apart.
(define (iiota count . progression)
  (%check-count 'iiota count)
  (for-each (lambda (operand) (unless (number? operand) (%expected 'iiota "a number" operand)))
            progression)
  (list->ilist (apply iota count progression)))

;;; `(ilist-copy ilist)`: a new ilist of the same elements.
(define (ilist-copy items)
  (if (%ipair? items) (%ipair (%ipair-head items) (ilist-copy (%ipair-tail items))) items))

;;; `(iunfold stop? mapper successor seed [tail-gen])`: the ilist of `mapper` on each seed, up to
;;; the one that satisfies `stop?`.
(define (iunfold stop? mapper successor seed . optional-make-tail)
  (let ((make-tail (%optional 'iunfold optional-make-tail (lambda (seed) '()))))
    (let next ((seed seed))
      (if (stop? seed) (make-tail seed) (%ipair (mapper seed) (next (successor seed)))))))

;;; `(iunfold-right stop? mapper successor seed [tail])`: like `iunfold`, but builds from the right.
(define (iunfold-right stop? mapper successor seed . optional-tail)
  (fold %ipair (%optional 'iunfold-right optional-tail '()) (unfold stop? mapper successor seed)))

;;; `(ilist? obj)`: whether `obj` is a chain of ipairs that ends in `()`.
(define (ilist? object) (if (%ipair? object) (ilist? (%ipair-tail object)) (null? object)))

;;; `(dotted-ilist? obj)`: whether `obj` is a chain of ipairs that ends in something other than
;;; `()`.
(define (dotted-ilist? object) (not (ilist? object)))

;;; `(null-ilist? ilist)`: like `null?`, but an error unless `ilist` is empty or an ipair.
(define (null-ilist? items) (not (%ilist-goes-on? 'null-ilist? items items)))

;;; `(ilist= same? ilist ...)`: whether the ilists have one length, and elements that are `same?`.
(define (ilist= same? . lists)
  (or (< (length lists) 2) (apply list= same? (%ilists->lists 'ilist= lists))))

;;; `(pair->ipair pair)`: an ipair of the same parts.
(define (pair->ipair pair)
  (if (pair? pair) (%ipair (car pair) (cdr pair)) (%expected 'pair->ipair "a pair" pair)))

;;; `(ipair->pair ipair)`: a pair of the same parts.
(define (ipair->pair pair) (cons (%icar 'ipair->pair pair) (%icdr 'ipair->pair pair)))

;;; `(list->ilist list)`: an ilist of the same elements, and the same end.
(define (list->ilist items)
  (if (pair? items) (%ipair (car items) (list->ilist (cdr items))) items))

;;; `(ilist->list ilist)`: a list of the same elements, and the same end.
(define (ilist->list items)
  (if (%ipair? items) (cons (%ipair-head items) (ilist->list (%ipair-tail items))) items))

;; Copies a tree with `make`, through its pairs if `pairs?` and its ipairs if `ipairs?`.
(define (%rebuild-tree make pairs? ipairs? tree)
  (let copy ((tree tree))
    (cond ((and pairs? (pair? tree)) (make (copy (car tree)) (copy (cdr tree))))
          ((and ipairs? (%ipair? tree)) (make (copy (%ipair-head tree)) (copy (%ipair-tail tree))))
          (else tree))))

;;; `(tree->itree obj)`: a copy of a tree of pairs, made of ipairs.
(define (tree->itree tree) (%rebuild-tree %ipair #t #f tree))

;;; `(itree->tree obj)`: a copy of a tree of ipairs, made of pairs.
(define (itree->tree tree) (%rebuild-tree cons #f #t tree))

;;; `(gtree->itree obj)`: a copy of a tree of pairs and ipairs, made of ipairs.
(define (gtree->itree tree) (%rebuild-tree %ipair #t #t tree))

;;; `(gtree->tree obj)`: a copy of a tree of pairs and ipairs, made of pairs.
(define (gtree->tree tree) (%rebuild-tree cons #t #t tree))

;;; `(iapply proc obj ... ilist)`: like `apply`, but the last operand is an ilist.
(define (iapply proc first . others)
  (let ((backward (reverse (cons first others))))
    (apply proc (append-reverse (cdr backward) (%ilist->list 'iapply (car backward))))))
