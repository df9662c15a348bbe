;; SRFI 1: searching a list, and splitting it where a test first fails.

(define (%find-tail who wanted? items)
  (let next ((rest items))
    (%if-more (who items rest) (if (wanted? (car rest)) rest (next (cdr rest))) #f)))

;;; `(find-tail pred list)`: the first tail whose first element satisfies `pred`, or `#f`.
(define (find-tail wanted? items) (%find-tail 'find-tail wanted? items))

;;; `(find pred list)`: the first element that satisfies `pred`, or `#f`.
(define (find wanted? items)
  (let ((tail (%find-tail 'find wanted? items)))
    (and tail (car tail))))

;; `(%quantifier who connective)` is `any` with `or`, and `every` with `and`. The last call of the
;; predicate is a tail call.
(define-syntax %quantifier
  (syntax-rules ()
    ((_ who connective)
     (case-lambda
       ((test items)
        (let next ((rest items))
          (%if-more (who items rest)
            (if (null? (cdr rest))
                (test (car rest))
                (connective (test (car rest)) (next (cdr rest))))
            (connective))))
       ((test items . others)
        (let next ((lists (cons items others)) (heads (%heads who (cons items others) '())))
          (if heads
              (let* ((tails (%tails lists)) (following (%heads who tails '())))
                (if following
                    (connective (apply test heads) (next tails following))
                    (apply test heads)))
              (connective))))))))

;;; `(any pred list1 list2 ...)`: the first true result of `pred` on the elements, or `#f`.
(define any (%quantifier 'any or))

;;; `(every pred list1 list2 ...)`: `#f` if `pred` fails on an element, and else its last result.
(define every (%quantifier 'every and))

;;; `(list-index pred list1 list2 ...)`: the index of the first element that satisfies `pred`, or
;;; `#f`.
(define list-index
  (case-lambda
    ((wanted? items)
     (let next ((rest items) (index 0))
       (%if-more ('list-index items rest)
         (if (wanted? (car rest)) index (next (cdr rest) (+ index 1)))
         #f)))
    ((wanted? items . others)
     (let next ((lists (cons items others)) (index 0))
       (let ((heads (%heads 'list-index lists '())))
         (and heads (if (apply wanted? heads) index (next (%tails lists) (+ index 1)))))))))

(define (%take-while who keep? items)
  (let next ((rest items))
    (%if-more (who items rest)
      (if (keep? (car rest)) (cons (car rest) (next (cdr rest))) '())
      '())))

(define (%span who keep? items)
  (let ((prefix (%take-while who keep? items)))
    (values prefix (list-tail items (length prefix)))))

;;; `(take-while pred list)`: the longest prefix whose elements satisfy `pred`.
(define (take-while keep? items) (%take-while 'take-while keep? items))

;;; `(take-while! pred list)`: the same as `take-while`.
(define (take-while! keep? items) (%take-while 'take-while! keep? items))

;;; `(drop-while pred list)`: the tail from the first element that does not satisfy `pred`.
(define (drop-while drop? items)
  (or (%find-tail 'drop-while (lambda (item) (not (drop? item))) items) '()))

;;; `(span pred list)`: two values, those of `take-while` and `drop-while`.
(define (span keep? items) (%span 'span keep? items))

;;; `(span! pred list)`: the same as `span`.
(define (span! keep? items) (%span 'span! keep? items))

;;; `(break pred list)`: two values, the elements before the first that satisfies `pred`, and the
;;; rest.
(define (break stop? items) (%span 'break (lambda (item) (not (stop? item))) items))

;;; `(break! pred list)`: the same as `break`.
(define (break! stop? items) (%span 'break! (lambda (item) (not (stop? item))) items))
