;; The list procedures of R6RS that SRFI 1 lacks, or gives another meaning.

;;; `(exists pred list1 list2 ...)`: the first true result of `pred` on the elements, or `#f`.
(define exists (%quantifier 'exists or))

;;; `(for-all pred list1 list2 ...)`: `#f` if `pred` fails on an element, and else its last result.
(define for-all (%quantifier 'for-all and))

;;; `(remp pred list)`: the elements that do not satisfy `pred`, in order.
(define (remp drop? items) (%remove 'remp drop? items))

;;; `(remove obj list)`: the elements that are not `equal?` to `obj`.
(define (%r6rs:remove object items) (%remove 'remove (lambda (item) (equal? object item)) items))

;;; `(remv obj list)`: the elements that are not `eqv?` to `obj`.
(define (remv object items) (%remove 'remv (lambda (item) (eqv? object item)) items))

;;; `(remq obj list)`: the elements that are not `eq?` to `obj`.
(define (remq object items) (%remove 'remq (lambda (item) (eq? object item)) items))

;;; `(memp pred list)`: the first tail whose first element satisfies `pred`, or `#f`.
(define (memp wanted? items) (%find-tail 'memp wanted? items))

;;; `(assp pred alist)`: the first pair of `alist` whose car satisfies `pred`, or `#f`.
(define (assp wanted? entries)
  (let ((tail (%find-tail 'assp (lambda (entry) (wanted? (%entry-key 'assp entry))) entries)))
    (and tail (car tail))))
