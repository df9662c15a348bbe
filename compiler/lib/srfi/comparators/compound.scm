;; SRFI 128: comparators of pairs and sequences, from those of their parts.

;; It has an ordering or a hash only if all the `parts` do.
(define (%compound-comparator who parts accepts? same? compare hasher)
  (for-each (lambda (part) (%check-comparator who part)) parts)
  (let ((ordered? (every %comparator-compare parts)))
    (%make-comparator accepts?
                      same?
                      (and ordered? (lambda (a b) (< (compare a b) 0)))
                      (and (every %comparator-hash parts) hasher)
                      (and ordered? compare)
                      #f)))

;; `(%first-difference order ...)` is the first order that is not zero; the rest are not evaluated.
(define-syntax %first-difference
  (syntax-rules ()
    ((_ last) last)
    ((_ first rest ...) (let ((order first)) (if (= order 0) (%first-difference rest ...) order)))))

;;; `(make-pair-comparator car-comparator cdr-comparator)`: a comparator of pairs, by their cars and
;;; then by their cdrs.
(define (make-pair-comparator cars cdrs)
  (%compound-comparator
   'make-pair-comparator (list cars cdrs)
   (lambda (object)
     (and (pair? object)
          ((%comparator-accepts cars) (car object))
          ((%comparator-accepts cdrs) (cdr object))))
   (lambda (a b)
     (and ((%comparator-same cars) (car a) (car b)) ((%comparator-same cdrs) (cdr a) (cdr b))))
   (lambda (a b)
     (%first-difference ((%comparator-compare cars) (car a) (car b))
                        ((%comparator-compare cdrs) (cdr a) (cdr b))))
   (lambda (pair)
     (%hash-onto (%hash-onto 1 ((%comparator-hash cars) (car pair)))
                 ((%comparator-hash cdrs) (cdr pair))))))

(define (%list-comparator who elements accepts? empty? head tail)
  (define (compare-by compare-heads)
    (lambda (a b)
      (let next ((a a) (b b))
        (cond ((empty? a) (if (empty? b) 0 -1))
              ((empty? b) 1)
              (else (%first-difference (compare-heads (head a) (head b))
                                       (next (tail a) (tail b))))))))
  (for-each (lambda (proc) (%check-procedure who proc)) (list accepts? empty? head tail))
  (let* ((same? (%checked-same who elements))
         (differ (compare-by (lambda (a b) (if (same? a b) 0 1)))))
    (%compound-comparator
     who (list elements)
     (lambda (object)
       (and (accepts? object)
            (let next ((rest object))
              (or (empty? rest)
                  (and ((%comparator-accepts elements) (head rest)) (next (tail rest)))))))
     (lambda (a b) (= (differ a b) 0))
     (compare-by (%comparator-compare elements))
     (lambda (items)
       (do ((rest items (tail rest))
            (code 1 (%hash-onto code ((%comparator-hash elements) (head rest)))))
           ((empty? rest) code))))))

;;; `(make-list-comparator element-comparator type-test empty? head tail)`: a comparator of
;;; sequences in the order of a dictionary.
(define (make-list-comparator elements accepts? empty? head tail)
  (%list-comparator 'make-list-comparator elements accepts? empty? head tail))

(define (%compare-indexed compare size ref a b)
  (%first-difference (- (size a) (size b))
                     (let next ((index 0))
                       (if (= index (size a))
                           0
                           (%first-difference (compare (ref a index) (ref b index))
                                              (next (+ index 1)))))))

(define (%same-indexed? same? size ref a b)
  (and (= (size a) (size b))
       (%every-index 0 (size a) (lambda (index) (same? (ref a index) (ref b index))))
       #t))

;;; `(make-vector-comparator element-comparator type-test length ref)`: a comparator of sequences,
;;; by their lengths and then by their elements.
(define (make-vector-comparator elements accepts? size ref)
  (for-each (lambda (proc) (%check-procedure 'make-vector-comparator proc))
            (list accepts? size ref))
  (%compound-comparator
   'make-vector-comparator (list elements)
   (lambda (object)
     (and (accepts? object)
          (%every-index 0 (size object)
                        (lambda (index) ((%comparator-accepts elements) (ref object index))))))
   (lambda (a b) (%same-indexed? (%comparator-same elements) size ref a b))
   (lambda (a b) (%compare-indexed (%comparator-compare elements) size ref a b))
   (lambda (items)
     (do ((index 0 (+ index 1))
          (code 1 (%hash-onto code ((%comparator-hash elements) (ref items index)))))
         ((= index (size items)) code)))))
