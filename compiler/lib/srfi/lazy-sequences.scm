;; SRFI 127: lazy sequences. One is a list whose last cdr may be a generator of further elements.

;;; `(generator->lseq generator)`: a lazy sequence of its elements. The first is taken now.
(define (generator->lseq source)
  (%check-generator 'generator->lseq source)
  (%if-next (item source) (cons item source) '()))

(define (%lseq-goes-on? who items)
  (or (pair? items) (and (not (null? items)) (%expected who "a lazy sequence" items))))

(define (%nonempty-lseq who items)
  (if (pair? items) items (%expected who "a lazy sequence that is not empty" items)))

(define (%lseq-rest pair)
  (when (procedure? (cdr pair)) (set-cdr! pair (generator->lseq (cdr pair))))
  (cdr pair))

;; It realises an element only when it is asked for that one.
(define (%lseq-generator who items)
  (%lseq-goes-on? who items)
  (let ((previous (cons #f items)))
    (lambda ()
      (let ((rest (%lseq-rest previous)))
        (cond ((%lseq-goes-on? who rest) (set! previous rest) (car rest))
              (else (eof-object)))))))

(define (%lseq-generators who sequences)
  (map (lambda (items) (%lseq-generator who items)) sequences))

;; A generator of lists of one element from each sequence.
(define (%lseq-rows who items others)
  (%zip-generators who (%lseq-generators who (cons items others))))

;;; `(lseq->generator lseq)`: a generator of the elements.
(define (lseq->generator items) (%lseq-generator 'lseq->generator items))

;;; `(lseq? obj)`: whether `obj` is a list, or a chain of pairs that ends in a procedure.
(define (lseq? object)
  (or (null? object)
      (and (pair? object)
           (not (circular-list? object))
           (let ((end (cdr (last-pair object)))) (or (null? end) (procedure? end))))))

;;; `(lseq=? same? lseq1 lseq2)`: whether they have one length, and elements that are `same?`.
(define (lseq=? same? left right)
  (let ((more-left? (%lseq-goes-on? 'lseq=? left)) (more-right? (%lseq-goes-on? 'lseq=? right)))
    (if (and more-left? more-right?)
        (and (same? (car left) (car right)) (lseq=? same? (%lseq-rest left) (%lseq-rest right)))
        (eq? more-left? more-right?))))

;;; `(lseq-car lseq)`: the first element.
(define (lseq-car items) (car (%nonempty-lseq 'lseq-car items)))

;;; `(lseq-first lseq)`: the same as `lseq-car`.
(define (lseq-first items) (car (%nonempty-lseq 'lseq-first items)))

;;; `(lseq-cdr lseq)`: the sequence after the first element.
(define (lseq-cdr items) (%lseq-rest (%nonempty-lseq 'lseq-cdr items)))

;;; `(lseq-rest lseq)`: the same as `lseq-cdr`.
(define (lseq-rest items) (%lseq-rest (%nonempty-lseq 'lseq-rest items)))

(define (%lseq-drop who items count)
  (%check-count who count)
  (let next ((rest items) (index 0))
    (cond ((= index count) rest)
          ((%lseq-goes-on? who rest) (next (%lseq-rest rest) (+ index 1)))
          (else (%error who "the sequence ends at index" index)))))

;;; `(lseq-drop lseq k)`: the sequence after the first `k` elements.
(define (lseq-drop items count) (%lseq-drop 'lseq-drop items count))

;;; `(lseq-ref lseq k)`: the element at index `k`.
(define (lseq-ref items index)
  (let ((rest (%lseq-drop 'lseq-ref items index)))
    (if (%lseq-goes-on? 'lseq-ref rest)
        (car rest)
        (%error 'lseq-ref "the sequence ends at index" index))))

;;; `(lseq-take lseq k)`: a lazy sequence of the first `k` elements.
(define (lseq-take items count)
  (%check-count 'lseq-take count)
  (let ((source (%lseq-generator 'lseq-take items)))
    (define (element index)
      (%if-next (item source) item (%error 'lseq-take "the sequence ends at index" index)))
    (generator->lseq (%index-generator 0 count 1 element))))

(define (%lseq-find-tail who wanted? items)
  (let next ((rest items))
    (and (%lseq-goes-on? who rest) (if (wanted? (car rest)) rest (next (%lseq-rest rest))))))

(define (%lseq-realize who items)
  (%lseq-find-tail who (lambda (item) #f) items)
  items)

;;; `(lseq-realize lseq)`: computes every element, and returns the sequence, which is then a list.
(define (lseq-realize items) (%lseq-realize 'lseq-realize items))

;;; `(lseq-length lseq)`: the number of elements.
(define (lseq-length items) (length (%lseq-realize 'lseq-length items)))

;;; `(lseq-append lseq ...)`: a lazy sequence of all their elements in order.
(define (lseq-append . sequences)
  (generator->lseq (apply gappend (%lseq-generators 'lseq-append sequences))))

;;; `(lseq-zip lseq1 lseq2 ...)`: a lazy sequence of a list of the first elements, one of the second
;;; elements, and so on.
(define (lseq-zip items . others) (generator->lseq (%lseq-rows 'lseq-zip items others)))

;;; `(lseq-map proc lseq1 lseq2 ...)`: a lazy sequence of the results of `proc` on the elements.
(define (lseq-map proc items . others)
  (generator->lseq (%map-generators 'lseq-map proc (%lseq-generator 'lseq-map items)
                                    (%lseq-generators 'lseq-map others))))

;;; `(lseq-for-each proc lseq1 lseq2 ...)`: calls `proc` on the elements in order.
(define (lseq-for-each proc items . others)
  (apply generator-for-each proc (%lseq-generators 'lseq-for-each (cons items others))))

(define (%lseq-through who transform test items)
  (%check-procedure who test)
  (generator->lseq (transform test (%lseq-generator who items))))

;;; `(lseq-filter pred lseq)`: a lazy sequence of the elements that satisfy `pred`.
(define (lseq-filter keep? items) (%lseq-through 'lseq-filter gfilter keep? items))

;;; `(lseq-remove pred lseq)`: a lazy sequence of the elements that do not satisfy `pred`.
(define (lseq-remove drop? items) (%lseq-through 'lseq-remove gremove drop? items))

;;; `(lseq-take-while pred lseq)`: a lazy sequence of the elements before the first that fails
;;; `pred`.
(define (lseq-take-while keep? items) (%lseq-through 'lseq-take-while gtake-while keep? items))

;;; `(lseq-drop-while pred lseq)`: the sequence from the first element that fails `pred`.
(define (lseq-drop-while drop? items)
  (or (%lseq-find-tail 'lseq-drop-while (lambda (item) (not (drop? item))) items) '()))

;;; `(lseq-find-tail pred lseq)`: the first tail whose first element satisfies `pred`, or `#f`.
(define (lseq-find-tail wanted? items) (%lseq-find-tail 'lseq-find-tail wanted? items))

;;; `(lseq-find pred lseq)`: the first element that satisfies `pred`, or `#f`.
(define (lseq-find wanted? items)
  (cond ((%lseq-find-tail 'lseq-find wanted? items) => car) (else #f)))

;;; `(lseq-any pred lseq1 lseq2 ...)`: the first true result of `pred` on the elements, or `#f`.
(define (lseq-any test items . others)
  (generator-any (lambda (row) (apply test row)) (%lseq-rows 'lseq-any items others)))

;;; `(lseq-every pred lseq1 lseq2 ...)`: `#f` if `pred` fails on an element, and else its last
;;; result.
(define (lseq-every test items . others)
  (generator-every (lambda (row) (apply test row)) (%lseq-rows 'lseq-every items others)))

(define (%index-of-row wanted? rows)
  (let next ((index 0))
    (%if-next (row rows) (if (apply wanted? row) index (next (+ index 1))) #f)))

;;; `(lseq-index pred lseq1 lseq2 ...)`: the index of the first element that satisfies `pred`, or
;;; `#f`.
(define (lseq-index wanted? items . others)
  (%index-of-row wanted? (%lseq-rows 'lseq-index items others)))

;;; `(lseq-member obj lseq [same?])`: the first tail that starts with `obj`, or `#f`. Compares with
;;; `equal?` unless `same?` is given.
(define lseq-member
  (%comparing-lambda (object items same?)
    (%lseq-find-tail 'lseq-member (lambda (item) (same? object item)) items)))

;;; `(lseq-memq obj lseq)`: like `lseq-member`, with `eq?`.
(define (lseq-memq object items)
  (%lseq-find-tail 'lseq-memq (lambda (item) (eq? object item)) items))

;;; `(lseq-memv obj lseq)`: like `lseq-member`, with `eqv?`.
(define (lseq-memv object items)
  (%lseq-find-tail 'lseq-memv (lambda (item) (eqv? object item)) items))
