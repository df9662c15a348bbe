;; SRFI 116: comparators of ipairs and ilists.

;; Compares the objects that satisfy `accepts?` as `comparator` does their views.
(define (%comparator-through who accepts? view comparator)
  (%compound-comparator
   who (list comparator)
   (lambda (object) (and (accepts? object) ((%comparator-accepts comparator) (view object))))
   (lambda (a b) ((%comparator-same comparator) (view a) (view b)))
   (lambda (a b) ((%comparator-compare comparator) (view a) (view b)))
   (lambda (object) ((%comparator-hash comparator) (view object)))))

;;; `(make-icar-comparator comparator)`: a comparator of ipairs, by their first parts alone.
(define (make-icar-comparator comparator)
  (%comparator-through 'make-icar-comparator ipair? icar comparator))

;;; `(make-icdr-comparator comparator)`: a comparator of ipairs, by their second parts alone.
(define (make-icdr-comparator comparator)
  (%comparator-through 'make-icdr-comparator ipair? icdr comparator))

;;; `(make-ipair-comparator icar-comparator icdr-comparator)`: a comparator of ipairs, by their
;;; first parts and then by their second.
(define (make-ipair-comparator heads tails)
  (%check-comparator 'make-ipair-comparator heads)
  (%check-comparator 'make-ipair-comparator tails)
  (%comparator-through 'make-ipair-comparator ipair? ipair->pair
                       (make-pair-comparator heads tails)))

;;; `(make-ilist-comparator comparator)`: a comparator of ilists in the order of a dictionary.
(define (make-ilist-comparator elements)
  (%list-comparator 'make-ilist-comparator elements ilist? null? icar icdr))

;;; `(make-improper-ilist-comparator comparator)`: a comparator that puts `()` before ipairs, and
;;; those before other objects. It compares the parts of ipairs, and other objects, with
;;; `comparator`.
(define (make-improper-ilist-comparator elements)
  (define (view object)
    (cond ((null? object) '(0))
          ((%ipair? object) (list 1 (%ipair-head object) (%ipair-tail object)))
          (else (list 2 object))))
  (let ((parts (%list-comparator 'make-improper-ilist-comparator elements list? null? car cdr)))
    (%comparator-through 'make-improper-ilist-comparator %anything? view
                         (make-pair-comparator real-comparator parts))))

;; The default comparator, extended to ipairs, which come after all other objects.
(define %itree-comparator
  (letrec ((same? (lambda (a b)
                    (if (and (%ipair? a) (%ipair? b))
                        (and (same? (icar a) (icar b)) (same? (icdr a) (icdr b)))
                        (%default-same? a b))))
           (compare (lambda (a b)
                      (cond ((not (%ipair? a)) (if (%ipair? b) -1 (%default-compare a b)))
                            ((not (%ipair? b)) 1)
                            (else (%first-difference (compare (icar a) (icar b))
                                                     (compare (icdr a) (icdr b))))))))
    (%compound-comparator 'ipair-comparator '() %anything? same? compare
                          (lambda (object) (default-hash (itree->tree object))))))

;;; `ipair-comparator`: compares ipairs, and their other parts by the default comparator.
(define ipair-comparator (make-ipair-comparator %itree-comparator %itree-comparator))

;;; `ilist-comparator`: compares ilists, and their other elements by the default comparator.
(define ilist-comparator (make-ilist-comparator %itree-comparator))
