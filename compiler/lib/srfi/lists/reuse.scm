;; The `!` variants of SRFI 1 as R6RS systems have them: they reuse the pairs of their operand, and
;; programs for those systems count on that.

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

(define (%alist-delete! who key entries same?)
  (%remove! who (lambda (entry) (same? key (%entry-key who entry))) entries))

(define (%span! who keep? items)
  (let* ((count (length (%take-while who keep? items)))
         (rest (list-tail items count)))
    (values (take! items count) rest)))

;;; `(filter! pred list)`: like `filter`, but reuses the pairs of `list`.
(define (%reusing:filter! keep? items) (%sift! 'filter! keep? items void))

;;; `(remove! pred list)`: like `remove`, but reuses the pairs of `list`.
(define (%reusing:remove! drop? items) (%remove! 'remove! drop? items))

;;; `(partition! pred list)`: like `partition`, but reuses the pairs of `list`.
(define (%reusing:partition! keep? items)
  (let* ((dropped '())
         (kept (%sift! 'partition! keep? items
                       (lambda (pair) (set-cdr! pair dropped) (set! dropped pair)))))
    (values kept (reverse! dropped))))

;;; `(delete! obj list [same?])`: like `delete`, but reuses the pairs of `list`.
(define %reusing:delete!
  (%comparing-lambda (object items same?)
    (%remove! 'delete! (lambda (item) (same? object item)) items)))

;;; `(delete-duplicates! list [same?])`: like `delete-duplicates`, but reuses the pairs of `list`.
(define %reusing:delete-duplicates!
  (%comparing-lambda (items same?)
    (let ((wanted (%delete-duplicates 'delete-duplicates! items same?)))
      (%sift! 'delete-duplicates!
              (lambda (item)
                (and (pair? wanted) (eqv? item (car wanted)) (begin (set! wanted (cdr wanted)) #t)))
              items
              void))))

;;; `(alist-delete! key alist [same?])`: like `alist-delete`, but reuses the pairs of `alist`.
(define %reusing:alist-delete!
  (%comparing-lambda (key entries same?) (%alist-delete! 'alist-delete! key entries same?)))

;;; `(take-while! pred list)`: like `take-while`, but cuts `list` short.
(define (%reusing:take-while! keep? items)
  (take! items (length (%take-while 'take-while! keep? items))))

;;; `(span! pred list)`: like `span`, but cuts `list` in two.
(define (%reusing:span! keep? items) (%span! 'span! keep? items))

;;; `(break! pred list)`: like `break`, but cuts `list` in two.
(define (%reusing:break! stop? items) (%span! 'break! (lambda (item) (not (stop? item))) items))
