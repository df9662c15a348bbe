;; SRFI 1: keeping and dropping elements. The SRFI lets the `!` variants leave their operand alone,
;; and these do.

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

;;; `(filter pred list)`: the elements that satisfy `pred`, in order.
(define (filter keep? items) (%filter 'filter keep? items))

;;; `(filter! pred list)`: the same as `filter`.
(define (filter! keep? items) (%filter 'filter! keep? items))

;;; `(remove pred list)`: the elements that do not satisfy `pred`, in order.
(define (remove drop? items) (%remove 'remove drop? items))

;;; `(remove! pred list)`: the same as `remove`.
(define (remove! drop? items) (%remove 'remove! drop? items))

;;; `(partition pred list)`: two values, the elements that satisfy `pred` and the others.
(define (partition keep? items) (%partition 'partition keep? items))

;;; `(partition! pred list)`: the same as `partition`.
(define (partition! keep? items) (%partition 'partition! keep? items))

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

;;; `(delete! obj list [same?])`: the same as `delete`.
(define delete!
  (%comparing-lambda (object items same?)
    (%remove 'delete! (lambda (item) (same? object item)) items)))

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

;;; `(delete-duplicates! list [same?])`: the same as `delete-duplicates`.
(define delete-duplicates!
  (%comparing-lambda (items same?) (%delete-duplicates 'delete-duplicates! items same?)))

;;; `(alist-cons key value alist)`: `alist` with a new first entry.
(define (alist-cons key value entries) (cons (cons key value) entries))

;;; `(alist-copy alist)`: a copy of the list and of each entry.
(define (alist-copy entries)
  (%map 'alist-copy
        (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry))
        entries))

(define (%alist-delete who key entries same?)
  (%remove who (lambda (entry) (same? key (%entry-key who entry))) entries))

;;; `(alist-delete key alist [same?])`: the entries whose key differs from `key`.
(define alist-delete
  (%comparing-lambda (key entries same?) (%alist-delete 'alist-delete key entries same?)))

;;; `(alist-delete! key alist [same?])`: the same as `alist-delete`.
(define alist-delete!
  (%comparing-lambda (key entries same?) (%alist-delete 'alist-delete! key entries same?)))
