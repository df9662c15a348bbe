;; SRFI 1: keeping and dropping elements.

(define (%filter who keep? items)
  (let next ((rest items))
    (%if-more (who items rest)
      (if (keep? (car rest)) (cons (car rest) (next (cdr rest))) (next (cdr rest)))
      '())))

(define (%remove who drop? items)
  (%filter who (lambda (item) (not (drop? item))) items))

(define (%partition who keep? items)
  (let next ((rest items) (kept '()) (dropped '()))
    (%if-more (who items rest)
      (if (keep? (car rest))
          (next (cdr rest) (cons (car rest) kept) dropped)
          (next (cdr rest) kept (cons (car rest) dropped)))
      (values (reverse kept) (reverse dropped)))))

;; Links up the pairs whose elements pass, and gives the first. `(dropped pair)` gets each other one.
(define (%sift! who keep? items dropped)
  (%check-list who items)
  (let next ((rest items) (first '()) (last #f))
    (cond ((not (pair? rest)) (when last (set-cdr! last '())) first)
          ((keep? (car rest))
           (when last (set-cdr! last rest))
           (next (cdr rest) (if last first rest) rest))
          (else (let ((following (cdr rest)))
                  (dropped rest)
                  (next following first last))))))

(define (%remove! who drop? items) (%sift! who (lambda (item) (not (drop? item))) items void))

;;; `(filter pred list)`: the elements that satisfy `pred`, in order.
(define (filter keep? items) (%filter 'filter keep? items))

;;; `(filter! pred list)`: like `filter`, but reuses the pairs of `list`.
(define (filter! keep? items) (%sift! 'filter! keep? items void))

;;; `(remove pred list)`: the elements that do not satisfy `pred`, in order.
(define (remove drop? items) (%remove 'remove drop? items))

;;; `(remove! pred list)`: like `remove`, but reuses the pairs of `list`.
(define (remove! drop? items) (%remove! 'remove! drop? items))

;;; `(partition pred list)`: two values, the elements that satisfy `pred` and the others.
(define (partition keep? items) (%partition 'partition keep? items))

;;; `(partition! pred list)`: like `partition`, but reuses the pairs of `list`.
(define (partition! keep? items)
  (let* ((dropped '())
         (kept (%sift! 'partition! keep? items
                       (lambda (pair) (set-cdr! pair dropped) (set! dropped pair)))))
    (values kept (reverse! dropped))))

;; `(%comparing-lambda (parameter ... same?) body)`: a procedure whose `same?` defaults to `equal?`.
(define-syntax %comparing-lambda
  (syntax-rules ()
    ((_ (parameter ... same?) body)
     (case-lambda
       ((parameter ...) (let ((same? equal?)) body))
       ((parameter ... same?) body)))))

;;; `(delete obj list [same?])`: the elements that differ from `obj`, by `equal?` or `same?`.
(define delete
  (%comparing-lambda (object items same?)
    (%remove 'delete (lambda (item) (same? object item)) items)))

;;; `(delete! obj list [same?])`: like `delete`, but reuses the pairs of `list`.
(define delete!
  (%comparing-lambda (object items same?)
    (%remove! 'delete! (lambda (item) (same? object item)) items)))

(define (%delete-duplicates who items same?)
  (%check-list who items)
  (if (and (%native-table-kind same?) (> (length items) 16))
      (let ((seen (%make-table (%native-table-kind same?) #f)))
        (filter (lambda (item)
                  (and (not (%table-ref seen item #f)) (begin (%table-set! seen item #t) #t)))
                items))
      (reverse (fold (lambda (item kept)
                       (if (any (lambda (earlier) (same? earlier item)) kept)
                           kept
                           (cons item kept)))
                     '()
                     items))))

;;; `(delete-duplicates list [same?])`: the first occurrence of each element, in order.
(define delete-duplicates
  (%comparing-lambda (items same?) (%delete-duplicates 'delete-duplicates items same?)))

;;; `(delete-duplicates! list [same?])`: like `delete-duplicates`, but reuses the pairs of `list`.
(define delete-duplicates!
  (%comparing-lambda (items same?)
    (let ((wanted (%delete-duplicates 'delete-duplicates! items same?)))
      (%sift! 'delete-duplicates!
              (lambda (item)
                (and (pair? wanted) (eqv? item (car wanted)) (begin (set! wanted (cdr wanted)) #t)))
              items
              void))))

;;; `(alist-cons key value alist)`: `alist` with a new first entry.
(define (alist-cons key value entries) (cons (cons key value) entries))

;;; `(alist-copy alist)`: a copy of the list and of each entry.
(define (alist-copy entries)
  (%map 'alist-copy
        (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry))
        entries))

(define (%alist-delete who key entries same?)
  (%remove who (lambda (entry) (same? key (%entry-key who entry))) entries))

(define (%alist-delete! who key entries same?)
  (%remove! who (lambda (entry) (same? key (%entry-key who entry))) entries))

;;; `(alist-delete key alist [same?])`: the entries whose key differs from `key`.
(define alist-delete
  (%comparing-lambda (key entries same?) (%alist-delete 'alist-delete key entries same?)))

;;; `(alist-delete! key alist [same?])`: like `alist-delete`, but reuses the pairs of `alist`.
(define alist-delete!
  (%comparing-lambda (key entries same?) (%alist-delete! 'alist-delete! key entries same?)))
