;; SRFI 116: operations on a whole ilist. Most hand its elements to their twin in SRFI 1.

;; Applies a procedure of SRFI 1 to the operands, and then to the ilists as lists.
(define (%on-lists who twin items others . operands)
  (apply twin (append operands (%ilists->lists who (cons items others)))))

;;; `(ilength ilist)`: the number of elements.
(define (ilength items) (%ifold 'ilength (lambda (item total) (+ total 1)) 0 items))

;;; `(ireverse ilist)`: an ilist of the elements in reverse order.
(define (ireverse items) (%ifold 'ireverse %ipair '() items))

;;; `(iappend-reverse ilist tail)`: `(iappend (ireverse ilist) tail)`.
(define (iappend-reverse items tail) (%ifold 'iappend-reverse %ipair tail items))

(define (%iconcatenate who lists)
  (reduce-right (lambda (items tail) (fold %ipair tail (%ifold who cons '() items))) '() lists))

;;; `(iappend ilist ... obj)`: the elements of the ilists, in front of `obj`.
(define (iappend . lists) (%iconcatenate 'iappend lists))

;;; `(iconcatenate ilists)`: the elements of an ilist of ilists, appended.
(define (iconcatenate lists) (%iconcatenate 'iconcatenate (%ilist->list 'iconcatenate lists)))

;;; `(izip ilist1 ilist2 ...)`: an ilist of the first elements, one of the second elements, and so
;;; on.
(define (izip items . others) (list->ilist (%on-lists 'izip map items others ilist)))

(define (%iunzip who rows width)
  (define (column index)
    (list->ilist (map (lambda (row) (%ilist-ref who row index)) (%ilist->list who rows))))
  (apply values (list-tabulate width column)))

;;; `(iunzip1 ilists)`: the first elements of the ilists.
(define (iunzip1 rows) (%iunzip 'iunzip1 rows 1))

;;; `(iunzip2 ilists)`: two values, the first and the second elements of the ilists.
(define (iunzip2 rows) (%iunzip 'iunzip2 rows 2))

;;; `(iunzip3 ilists)`: three values, the first to the third elements of the ilists.
(define (iunzip3 rows) (%iunzip 'iunzip3 rows 3))

;;; `(iunzip4 ilists)`: four values, the first to the fourth elements of the ilists.
(define (iunzip4 rows) (%iunzip 'iunzip4 rows 4))

;;; `(iunzip5 ilists)`: five values, the first to the fifth elements of the ilists.
(define (iunzip5 rows) (%iunzip 'iunzip5 rows 5))

;;; `(icount pred ilist1 ilist2 ...)`: how many elements satisfy `pred`.
(define (icount counts? items . others) (%on-lists 'icount count items others counts?))

;;; `(ifold kons knil ilist1 ilist2 ...)`: `(kons en ... (kons e2 (kons e1 knil)))`.
(define ifold
  (case-lambda
    ((combine seed items) (%ifold 'ifold combine seed items))
    ((combine seed items . others) (%on-lists 'ifold fold items others combine seed))))

;;; `(ifold-right kons knil ilist1 ilist2 ...)`: `(kons e1 (kons e2 ... (kons en knil)))`.
(define (ifold-right combine seed items . others)
  (%on-lists 'ifold-right fold-right items others combine seed))

(define (%ipair-fold who list-fold combine seed lists)
  (list-fold (lambda (pairs result) (apply combine (append pairs (list result))))
             seed
             (generator->list (%ilist-tails who lists))))

;;; `(ipair-fold kons knil ilist1 ilist2 ...)`: like `ifold`, but over the ipairs, not the elements.
(define (ipair-fold combine seed items . others)
  (%ipair-fold 'ipair-fold fold combine seed (cons items others)))

;;; `(ipair-fold-right kons knil ilist1 ilist2 ...)`: like `ifold-right`, but over the ipairs.
(define (ipair-fold-right combine seed items . others)
  (%ipair-fold 'ipair-fold-right fold-right combine seed (cons items others)))

;;; `(ipair-for-each proc ilist1 ilist2 ...)`: like `ifor-each`, but over the ipairs.
(define (ipair-for-each proc items . others)
  (generator-for-each (lambda (pairs) (apply proc pairs))
                      (%ilist-tails 'ipair-for-each (cons items others))))

;;; `(ireduce proc identity ilist)`: folds the rest of `ilist` onto its first element; `identity` if
;;; empty.
(define (ireduce combine identity items) (reduce combine identity (%ilist->list 'ireduce items)))

;;; `(ireduce-right proc identity ilist)`: like `ireduce`, but from the right.
(define (ireduce-right combine identity items)
  (reduce-right combine identity (%ilist->list 'ireduce-right items)))

;;; `(imap proc ilist1 ilist2 ...)`: an ilist of the results of `proc` on the elements, from left to
;;; right.
(define (imap proc items . others) (list->ilist (%on-lists 'imap map items others proc)))

;;; `(imap-in-order proc ilist1 ilist2 ...)`: the same as `imap`.
(define (imap-in-order proc items . others)
  (list->ilist (%on-lists 'imap-in-order map items others proc)))

;;; `(ifor-each proc ilist1 ilist2 ...)`: calls `proc` on the elements, from left to right.
(define (ifor-each proc items . others) (%on-lists 'ifor-each for-each items others proc))

;;; `(iappend-map proc ilist1 ilist2 ...)`: the ilists that `proc` returns, appended.
(define (iappend-map proc items . others)
  (%iconcatenate 'iappend-map (%on-lists 'iappend-map map items others proc)))

;;; `(ifilter-map proc ilist1 ilist2 ...)`: like `imap`, but keeps only the true results.
(define (ifilter-map proc items . others)
  (list->ilist (%on-lists 'ifilter-map filter-map items others proc)))

;;; `(ifilter pred ilist)`: the elements that satisfy `pred`, in order.
(define (ifilter keep? items) (list->ilist (filter keep? (%ilist->list 'ifilter items))))

(define (%iremove who drop? items) (list->ilist (remove drop? (%ilist->list who items))))

;;; `(iremove pred ilist)`: the elements that do not satisfy `pred`, in order.
(define (iremove drop? items) (%iremove 'iremove drop? items))

;;; `(ipartition pred ilist)`: two values, the elements that satisfy `pred` and the others.
(define (ipartition keep? items)
  (let-values (((kept others) (partition keep? (%ilist->list 'ipartition items))))
    (values (list->ilist kept) (list->ilist others))))

;;; `(idelete obj ilist [same?])`: the elements that differ from `obj`, by `equal?` or `same?`.
(define idelete
  (%comparing-lambda (object items same?)
    (%iremove 'idelete (lambda (item) (same? object item)) items)))

;;; `(idelete-duplicates ilist [same?])`: the first occurrence of each element, in order.
(define idelete-duplicates
  (%comparing-lambda (items same?)
    (list->ilist (delete-duplicates (%ilist->list 'idelete-duplicates items) same?))))

;;; `(ialist-cons key value ialist)`: `ialist` with a new first entry.
(define (ialist-cons key value entries) (%ipair (%ipair key value) entries))

;;; `(ialist-delete key ialist [same?])`: the entries whose key differs from `key`.
(define ialist-delete
  (%comparing-lambda (key entries same?)
    (%iremove 'ialist-delete (lambda (entry) (same? key (%icar 'ialist-delete entry))) entries)))
