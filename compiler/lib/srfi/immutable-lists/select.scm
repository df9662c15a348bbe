;; SRFI 116: taking parts of an ilist, by position and by searching. These visit only the pairs that
;; they must.

(define (%idrop who items count)
  (%check-count who count)
  (let next ((rest items) (skip count))
    (cond ((= skip 0) rest)
          ((%ipair? rest) (next (%ipair-tail rest) (- skip 1)))
          (else (%too-short who items count)))))

(define (%ilist-ref who items index)
  (let ((rest (%idrop who items index)))
    (if (%ipair? rest) (%ipair-head rest) (%too-short who items (+ index 1)))))

;; A copy of the ipairs of `items` that come before its tail `end`.
(define (%ilist-up-to end items)
  (if (eq? items end) '() (%ipair (%ipair-head items) (%ilist-up-to end (%ipair-tail items)))))

(define (%itake-right who items count)
  (do ((lead (%idrop who items count) (%ipair-tail lead)) (lag items (%ipair-tail lag)))
      ((not (%ipair? lead)) lag)))

;;; `(ilist-ref ilist k)`: the element at index `k`.
(define (ilist-ref items index) (%ilist-ref 'ilist-ref items index))

;;; `(ifirst ilist)`: the first element.
(define (ifirst items) (%ilist-ref 'ifirst items 0))

;;; `(isecond ilist)`: the second element.
(define (isecond items) (%ilist-ref 'isecond items 1))

;;; `(ithird ilist)`: the third element.
(define (ithird items) (%ilist-ref 'ithird items 2))

;;; `(ifourth ilist)`: the fourth element.
(define (ifourth items) (%ilist-ref 'ifourth items 3))

;;; `(ififth ilist)`: the fifth element.
(define (ififth items) (%ilist-ref 'ififth items 4))

;;; `(isixth ilist)`: the sixth element.
(define (isixth items) (%ilist-ref 'isixth items 5))

;;; `(iseventh ilist)`: the seventh element.
(define (iseventh items) (%ilist-ref 'iseventh items 6))

;;; `(ieighth ilist)`: the eighth element.
(define (ieighth items) (%ilist-ref 'ieighth items 7))

;;; `(ininth ilist)`: the ninth element.
(define (ininth items) (%ilist-ref 'ininth items 8))

;;; `(itenth ilist)`: the tenth element.
(define (itenth items) (%ilist-ref 'itenth items 9))

;;; `(idrop ilist k)`: the tail after the first `k` elements.
(define (idrop items count) (%idrop 'idrop items count))

;;; `(ilist-tail ilist k)`: the same as `idrop`.
(define (ilist-tail items count) (%idrop 'ilist-tail items count))

;;; `(itake ilist k)`: an ilist of the first `k` elements.
(define (itake items count) (%ilist-up-to (%idrop 'itake items count) items))

;;; `(isplit-at ilist k)`: two values, the first `k` elements and the rest.
(define (isplit-at items count)
  (let ((rest (%idrop 'isplit-at items count)))
    (values (%ilist-up-to rest items) rest)))

;;; `(itake-right ilist k)`: the tail that holds the last `k` elements.
(define (itake-right items count) (%itake-right 'itake-right items count))

;;; `(idrop-right ilist k)`: an ilist of all but the last `k` elements.
(define (idrop-right items count) (%ilist-up-to (%itake-right 'idrop-right items count) items))

;;; `(last-ipair ilist)`: the last ipair of an ilist that is not empty.
(define (last-ipair items) (%itake-right 'last-ipair items 1))

;;; `(ilast ilist)`: the last element of an ilist that is not empty.
(define (ilast items) (%ipair-head (%itake-right 'ilast items 1)))

(define (%ifind-tail who wanted? items)
  (let next ((rest items))
    (and (%ilist-goes-on? who items rest)
         (if (wanted? (%ipair-head rest)) rest (next (%ipair-tail rest))))))

(define (%ifind who wanted? items)
  (cond ((%ifind-tail who wanted? items) => %ipair-head) (else #f)))

;;; `(ifind-tail pred ilist)`: the first tail whose first element satisfies `pred`, or `#f`.
(define (ifind-tail wanted? items) (%ifind-tail 'ifind-tail wanted? items))

;;; `(ifind pred ilist)`: the first element that satisfies `pred`, or `#f`.
(define (ifind wanted? items) (%ifind 'ifind wanted? items))

(define (%idrop-while who drop? items)
  (or (%ifind-tail who (lambda (item) (not (drop? item))) items) '()))

(define (%ispan who keep? items)
  (let ((rest (%idrop-while who keep? items)))
    (values (%ilist-up-to rest items) rest)))

;;; `(idrop-while pred ilist)`: the tail from the first element that does not satisfy `pred`.
(define (idrop-while drop? items) (%idrop-while 'idrop-while drop? items))

;;; `(itake-while pred ilist)`: the longest prefix whose elements satisfy `pred`.
(define (itake-while keep? items) (%ilist-up-to (%idrop-while 'itake-while keep? items) items))

;;; `(ispan pred ilist)`: two values, those of `itake-while` and `idrop-while`.
(define (ispan keep? items) (%ispan 'ispan keep? items))

;;; `(ibreak pred ilist)`: two values, the elements before the first that satisfies `pred`, and the
;;; rest.
(define (ibreak stop? items) (%ispan 'ibreak (lambda (item) (not (stop? item))) items))

;; A generator of lists of one tail from each ilist, up to the end of the shortest.
(define (%ilist-tails who lists)
  (make-unfold-generator
   (lambda (tails) (not (every (lambda (items rest) (%ilist-goes-on? who items rest)) lists tails)))
   values
   (lambda (tails) (map %ipair-tail tails))
   lists))

(define (%ilist-rows who items others)
  (gmap (lambda (tails) (map %ipair-head tails)) (%ilist-tails who (cons items others))))

;;; `(iany pred ilist1 ilist2 ...)`: the first true result of `pred` on the elements, or `#f`.
(define (iany test items . others)
  (generator-any (lambda (row) (apply test row)) (%ilist-rows 'iany items others)))

;;; `(ievery pred ilist1 ilist2 ...)`: `#f` if `pred` fails on an element, and else its last result.
(define (ievery test items . others)
  (generator-every (lambda (row) (apply test row)) (%ilist-rows 'ievery items others)))

;;; `(ilist-index pred ilist1 ilist2 ...)`: the index of the first element that satisfies `pred`, or
;;; `#f`.
(define (ilist-index wanted? items . others)
  (%index-of-row wanted? (%ilist-rows 'ilist-index items others)))

(define (%imember who object items same?)
  (%ifind-tail who (lambda (item) (same? object item)) items))

;;; `(imember obj ilist [same?])`: the first tail that starts with `obj`, or `#f`. Compares with
;;; `equal?` unless `same?` is given.
(define imember (%comparing-lambda (object items same?) (%imember 'imember object items same?)))

;;; `(imemq obj ilist)`: like `imember`, with `eq?`.
(define (imemq object items) (%imember 'imemq object items eq?))

;;; `(imemv obj ilist)`: like `imember`, with `eqv?`.
(define (imemv object items) (%imember 'imemv object items eqv?))

(define (%iassoc who key entries same?)
  (%ifind who (lambda (entry) (same? key (%icar who entry))) entries))

;;; `(iassoc key ialist [same?])`: the first ipair whose first part is `key`, or `#f`. Compares with
;;; `equal?` unless `same?` is given.
(define iassoc (%comparing-lambda (key entries same?) (%iassoc 'iassoc key entries same?)))

;;; `(iassq key ialist)`: like `iassoc`, with `eq?`.
(define (iassq key entries) (%iassoc 'iassq key entries eq?))

;;; `(iassv key ialist)`: like `iassoc`, with `eqv?`.
(define (iassv key entries) (%iassoc 'iassv key entries eqv?))
