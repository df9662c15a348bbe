;; SRFI 1: taking elements, prefixes and suffixes of a list by position.

(define (%too-short who items count)
  (%expected who
             (string-append "a list of at least " (number->string count)
                            (if (= count 1) " element" " elements"))
             items))

(define (%nth who items index)
  (let next ((rest items) (skip index))
    (cond ((not (pair? rest)) (%too-short who items (+ index 1)))
          ((= skip 0) (car rest))
          (else (next (cdr rest) (- skip 1))))))

;;; `(first list)`: the first element.
(define (first items)
  (if (pair? items) (car items) (%too-short 'first items 1)))

;;; `(second list)`: the second element.
(define (second items)
  (if (and (pair? items) (pair? (cdr items))) (cadr items) (%too-short 'second items 2)))

;;; `(third list)`: the third element.
(define (third items) (%nth 'third items 2))

;;; `(fourth list)`: the fourth element.
(define (fourth items) (%nth 'fourth items 3))

;;; `(fifth list)`: the fifth element.
(define (fifth items) (%nth 'fifth items 4))

;;; `(sixth list)`: the sixth element.
(define (sixth items) (%nth 'sixth items 5))

;;; `(seventh list)`: the seventh element.
(define (seventh items) (%nth 'seventh items 6))

;;; `(eighth list)`: the eighth element.
(define (eighth items) (%nth 'eighth items 7))

;;; `(ninth list)`: the ninth element.
(define (ninth items) (%nth 'ninth items 8))

;;; `(tenth list)`: the tenth element.
(define (tenth items) (%nth 'tenth items 9))

;;; `(car+cdr pair)`: two values, the car and the cdr.
(define (car+cdr pair)
  (if (pair? pair) (values (car pair) (cdr pair)) (%expected 'car+cdr "a pair" pair)))

(define (%take who items count)
  (%check-count who count)
  (let next ((rest items) (wanted count))
    (cond ((= wanted 0) '())
          ((pair? rest) (cons (car rest) (next (cdr rest) (- wanted 1))))
          (else (%too-short who items count)))))

(define (%drop who items count)
  (%check-count who count)
  (let next ((rest items) (skip count))
    (cond ((= skip 0) rest)
          ((pair? rest) (next (cdr rest) (- skip 1)))
          (else (%too-short who items count)))))

(define (%take! who items count)
  (%drop who items count)
  (cond ((= count 0) '())
        (else (set-cdr! (list-tail items (- count 1)) '())
              items)))

;; How many elements come before the last `count`.
(define (%count-before-last who items count)
  (or (%chain-length (%drop who items count)) (%expected who "a finite list" items)))

;;; `(take list k)`: a new list of the first `k` elements.
(define (take items count) (%take 'take items count))

;;; `(take! list k)`: like `take`, but cuts `list` itself short.
(define (take! items count) (%take! 'take! items count))

;;; `(drop list k)`: the tail after the first `k` elements.
(define (drop items count) (%drop 'drop items count))

;;; `(take-right list k)`: the tail that holds the last `k` elements.
(define (take-right items count)
  (drop items (%count-before-last 'take-right items count)))

;;; `(drop-right list k)`: a new list of all but the last `k` elements.
(define (drop-right items count)
  (take items (%count-before-last 'drop-right items count)))

;;; `(drop-right! list k)`: like `drop-right`, but cuts `list` itself short.
(define (drop-right! items count)
  (take! items (%count-before-last 'drop-right! items count)))

;;; `(split-at list k)`: two values, the first `k` elements and the rest.
(define (split-at items count)
  (values (%take 'split-at items count) (drop items count)))

;;; `(split-at! list k)`: like `split-at`, but cuts `list` itself in two.
(define (split-at! items count)
  (let ((rest (%drop 'split-at! items count)))
    (values (take! items count) rest)))

(define (%last-pair who items)
  (unless (pair? items) (%too-short who items 1))
  (let next ((rest items))
    (if (pair? (cdr rest)) (next (cdr rest)) rest)))

;;; `(last-pair list)`: the last pair of a list that is not empty.
(define (last-pair items) (%last-pair 'last-pair items))

;;; `(last list)`: the last element of a list that is not empty.
(define (last items) (car (%last-pair 'last items)))
