;; SRFI 95: sorting and merging any sequence, by its elements or by their keys. Schemes disagree on
;; whether the ordering comes first or after the sequences, so both are taken.

(define (%sequence->list who sequence)
  (cond ((list? sequence) sequence)
        ((vector? sequence) (vector->list sequence))
        ((string? sequence) (string->list sequence))
        (else (%expected who "a list, a vector or a string" sequence))))

;; Each key is computed once, and paired with its element.
(define (%with-keys who key items)
  (%check-procedure who key)
  (%map who (lambda (item) (cons (key item) item)) items))

(define (%by-keys who less?)
  (%check-procedure who less?)
  (lambda (a b) (less? (car a) (car b))))

(define (%sort-by-key who sequence less? key)
  (let* ((keyed (%with-keys who key (%sequence->list who sequence)))
         (sorted (map cdr (%sort-list who (%by-keys who less?) keyed))))
    (cond ((vector? sequence) (list->vector sorted))
          ((string? sequence) (list->string sorted))
          (else sorted))))

(define (%sort-sequence who sequence less?)
  (cond ((vector? sequence) (%sort-range who less? sequence 0 (vector-length sequence)))
        ((string? sequence) (list->string (%sort-list who less? (string->list sequence))))
        ((list? sequence) (%sort-list who less? sequence))
        (else (%expected who "a list, a vector or a string" sequence))))

(define (%ordering-first? first second) (and (procedure? first) (not (procedure? second))))

;;; `(sort sequence less? [key])`: a new list, vector or string of the elements in order, or in the
;;; order of their keys. Equal ones keep their order.
(define sort
  (case-lambda
    ((sequence less?)
     (if (%ordering-first? sequence less?)
         (%sort-sequence 'sort less? sequence)
         (%sort-sequence 'sort sequence less?)))
    ((sequence less? key) (%sort-by-key 'sort sequence less? key))))

(define (%overwrite-sequence! sequence sorted)
  (cond ((vector? sequence) (vector-copy! sequence 0 sorted))
        ((string? sequence) (string-copy! sequence 0 sorted))
        (else (%overwrite-list! sequence sorted)))
  sequence)

;;; `(sort! sequence less? [key])`: like `sort`, but reorders the elements of `sequence` and returns
;;; it.
(define sort!
  (case-lambda
    ((sequence less?)
     (if (%ordering-first? sequence less?)
         (sort! less? sequence)
         (%overwrite-sequence! sequence (%sort-sequence 'sort! sequence less?))))
    ((sequence less? key)
     (%overwrite-sequence! sequence (%sort-by-key 'sort! sequence less? key)))))

;;; `(sorted? sequence less? [key])`: whether no element, or no key, is less than the one before it.
(define (sorted? sequence less? . optional-key)
  (if (%ordering-first? sequence less?)
      (apply sorted? less? sequence optional-key)
      (list-sorted? (%by-keys 'sorted? less?)
                    (%with-keys 'sorted? (%optional 'sorted? optional-key values)
                                (%sequence->list 'sorted? sequence)))))

;; The pairs of both lists, in the order of their elements.
(define (%merge-pairs who left right less? optional-key)
  (define (keyed-pairs items)
    (%check-list who items)
    (let ((key (%optional who optional-key values)))
      (%check-procedure who key)
      (%with-keys who (lambda (pair) (key (car pair))) (pair-fold-right cons '() items))))
  (if (%ordering-first? left less?)
      (%merge-pairs who right less? left optional-key)
      (map cdr (%merge-lists who (%by-keys who less?) (keyed-pairs left) (keyed-pairs right)))))

;;; `(merge list1 list2 less? [key])`: one new sorted list from two. Ties go to `list1`.
(define (merge left right less? . key) (map car (%merge-pairs 'merge left right less? key)))

;;; `(merge! list1 list2 less? [key])`: like `merge`, but links the pairs of the lists themselves.
(define (merge! left right less? . key)
  (fold (lambda (pair tail) (set-cdr! pair tail) pair)
        '()
        (reverse (%merge-pairs 'merge! left right less? key))))
