;; The list procedures of the report that call a procedure.

;; The first elements of `lists` in front of `tail`, or #f when one of the lists has ended.
(define (%heads who lists tail)
  (if (null? lists)
      tail
      (let ((items (car lists)) (others (%heads who (cdr lists) tail)))
        (%if-more (who items items) (and others (cons (car items) others)) #f))))

(define (%tails lists)
  (if (null? lists) '() (cons (cdar lists) (%tails (cdr lists)))))

;; Mapping recurses and mutates nothing, so a continuation can re-enter it any number of times.
(define (%map who proc items)
  (let next ((rest items))
    (%if-more (who items rest) (cons (proc (car rest)) (next (cdr rest))) '())))

(define (%map-across who proc lists)
  (let ((heads (%heads who lists '())))
    (if heads (cons (apply proc heads) (%map-across who proc (%tails lists))) '())))

;;; `(map proc list1 list2 ...)`: the results of `proc` on the elements, from left to right, up to
;;; the end of the shortest list.
(define map
  (case-lambda
    ((proc items)
     (let next ((rest items))
       (%if-more ('map items rest) (cons (proc (car rest)) (next (cdr rest))) '())))
    ((proc left right)
     (let next ((left left) (right right))
       (if (and (pair? left) (pair? right))
           (cons (proc (car left) (car right)) (next (cdr left) (cdr right)))
           (%two-ends 'map left right))))
    ((proc items . others) (%map-across 'map proc (cons items others)))))

;; Checks the place where a walk along two lists stopped, and gives the empty list.
(define (%two-ends who left right)
  (%if-more (who left left) #f #f)
  (%if-more (who right right) '() '()))

;;; `(for-each proc list1 list2 ...)`: calls `proc` on the elements, from left to right, up to the
;;; end of the shortest list.
(define for-each
  (case-lambda
    ((proc items)
     (let next ((rest items))
       (%if-more ('for-each items rest) (begin (proc (car rest)) (next (cdr rest))) (if #f #f))))
    ((proc left right)
     (let next ((left left) (right right))
       (if (and (pair? left) (pair? right))
           (begin (proc (car left) (car right)) (next (cdr left) (cdr right)))
           (begin (%two-ends 'for-each left right) (if #f #f)))))
    ((proc items . others) (%for-each-across 'for-each proc (cons items others)))))

(define (%for-each-across who proc lists)
  (let ((heads (%heads who lists '())))
    (when heads
      (apply proc heads)
      (%for-each-across who proc (%tails lists)))))

;;; `(member obj list [same?])`: the first tail of `list` that starts with `obj`, or `#f`. Compares
;;; with `equal?` unless `same?` is given.
(define member
  (case-lambda
    ((object items) (%member object items))
    ((object items same?)
     (let next ((rest items))
       (%if-more ('member items rest) (if (same? object (car rest)) rest (next (cdr rest))) #f)))))

;;; `(assoc key alist [same?])`: the first pair of `alist` whose car is `key`, or `#f`. Compares
;;; with `equal?` unless `same?` is given.
(define assoc
  (case-lambda
    ((key entries) (%assoc key entries))
    ((key entries same?)
     (let next ((rest entries))
       (%if-more ('assoc entries rest)
         (if (same? key (%entry-key 'assoc (car rest))) (car rest) (next (cdr rest)))
         #f)))))

(define (%entry-key who entry)
  (if (pair? entry) (car entry) (%expected who "a pair in the association list" entry)))
