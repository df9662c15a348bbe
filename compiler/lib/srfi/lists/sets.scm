;; SRFI 1: lists as sets. `same?` always gets an element of the earlier list first.

(define (%checked-sets who same? lists)
  (%check-procedure who same?)
  (for-each (lambda (items) (%check-list who items)) lists)
  lists)

(define (%subset? same? left right)
  (every (lambda (item) (and (member item right same?) #t)) left))

(define (%flipped same?) (lambda (left right) (same? right left)))

;;; `(lset<= same? list ...)`: whether each list is a subset of the next.
(define (lset<= same? . lists)
  (%chain? (lambda (left right) (%subset? same? left right)) (%checked-sets 'lset<= same? lists)))

;;; `(lset= same? list ...)`: whether the lists have the same elements.
(define (lset= same? . lists)
  (%chain? (lambda (left right)
             (and (%subset? same? left right) (%subset? (%flipped same?) right left)))
           (%checked-sets 'lset= same? lists)))

(define (%adjoin-all same? set items)
  (fold (lambda (item set) (if (member item set (%flipped same?)) set (cons item set))) set items))

;;; `(lset-adjoin same? list obj ...)`: `list` with each `obj` that it lacks put in front.
(define (lset-adjoin same? set . items)
  (%checked-sets 'lset-adjoin same? (list set))
  (%adjoin-all same? set items))

(define (%union who same? lists)
  (fold (lambda (items set) (if (null? set) items (%adjoin-all same? set items)))
        '()
        (%checked-sets who same? lists)))

(define (%intersection who same? set others)
  (%checked-sets who same? (cons set others))
  (filter (lambda (item) (every (lambda (other) (member item other same?)) others)) set))

(define (%difference+intersection who same? set others)
  (%checked-sets who same? (cons set others))
  (partition (lambda (item) (not (any (lambda (other) (member item other same?)) others))) set))

(define (%difference who same? set others)
  (let-values (((outside inside) (%difference+intersection who same? set others)))
    outside))

(define (%exclusive-or who same? lists)
  (reduce (lambda (right left)
            (append-reverse (%difference who (%flipped same?) right (list left))
                            (%difference who same? left (list right))))
          '()
          (%checked-sets who same? lists)))

;;; `(lset-union same? list ...)`: the elements that are in any of the lists.
(define (lset-union same? . lists) (%union 'lset-union same? lists))

;;; `(lset-union! same? list ...)`: the same as `lset-union`.
(define (lset-union! same? . lists) (%union 'lset-union! same? lists))

;;; `(lset-intersection same? list1 list2 ...)`: the elements of `list1` that are in all the others.
(define (lset-intersection same? set . others) (%intersection 'lset-intersection same? set others))

;;; `(lset-intersection! same? list1 list2 ...)`: the same as `lset-intersection`.
(define (lset-intersection! same? set . others)
  (%intersection 'lset-intersection! same? set others))

;;; `(lset-difference same? list1 list2 ...)`: the elements of `list1` that are in none of the
;;; others.
(define (lset-difference same? set . others) (%difference 'lset-difference same? set others))

;;; `(lset-difference! same? list1 list2 ...)`: the same as `lset-difference`.
(define (lset-difference! same? set . others) (%difference 'lset-difference! same? set others))

;;; `(lset-xor same? list ...)`: the elements that are in an odd number of the lists.
(define (lset-xor same? . lists) (%exclusive-or 'lset-xor same? lists))

;;; `(lset-xor! same? list ...)`: the same as `lset-xor`.
(define (lset-xor! same? . lists) (%exclusive-or 'lset-xor! same? lists))

;;; `(lset-diff+intersection same? list1 list2 ...)`: two values, the elements of `list1` that are
;;; in none of the others, and the rest of them.
(define (lset-diff+intersection same? set . others)
  (%difference+intersection 'lset-diff+intersection same? set others))

;;; `(lset-diff+intersection! same? list1 list2 ...)`: the same as `lset-diff+intersection`.
(define (lset-diff+intersection! same? set . others)
  (%difference+intersection 'lset-diff+intersection! same? set others))
