;; SRFI 132: sorting, merging and selecting. Every sort is the same stable merge sort on a vector.

;; Merges two sorted ranges into `target` from index `at`. Ties go to the left one.
(define (%merge-ranges! less? target at left i left-end right j right-end)
  (cond ((= i left-end) (vector-copy! target at right j right-end))
        ((= j right-end) (vector-copy! target at left i left-end))
        (else
         (let next ((at at) (i i) (j j) (a (vector-ref left i)) (b (vector-ref right j)))
           (if (less? b a)
               (let ((j (+ j 1)))
                 (vector-set! target at b)
                 (if (= j right-end)
                     (vector-copy! target (+ at 1) left i left-end)
                     (next (+ at 1) i j a (vector-ref right j))))
               (let ((i (+ i 1)))
                 (vector-set! target at a)
                 (if (= i left-end)
                     (vector-copy! target (+ at 1) right j right-end)
                     (next (+ at 1) i j (vector-ref left i) b))))))))

(define (%insertion-sort! less? items start end)
  (do ((index (+ start 1) (+ index 1))) ((>= index end))
    (let ((item (vector-ref items index)))
      (let sink ((hole index))
        (cond ((and (> hole start) (less? item (vector-ref items (- hole 1))))
               (vector-set! items hole (vector-ref items (- hole 1)))
               (sink (- hole 1)))
              (else (vector-set! items hole item)))))))

;; Sorts a vector that nothing else refers to, so an escape from `less?` loses none of the user's
;; elements. Each level sorts its halves in the other of two copies, and merges them back.
(define (%sort-fresh! who less? items)
  (%check-procedure who less?)
  (let split ((target items) (spare (vector-copy items)) (start 0) (end (vector-length items)))
    (if (<= (- end start) 6)
        (%insertion-sort! less? target start end)
        (let ((middle (quotient (+ start end) 2)))
          (split spare target start middle)
          (split spare target middle end)
          (if (less? (vector-ref spare middle) (vector-ref spare (- middle 1)))
              (%merge-ranges! less? target start spare start middle spare middle end)
              (vector-copy! target start spare start end)))))
  items)

(define (%sort-list who less? items)
  (%check-list who items)
  (vector->list (%sort-fresh! who less? (list->vector items))))

(define (%overwrite-list! items replacements)
  (do ((replacements replacements (cdr replacements)) (rest items (cdr rest)))
      ((null? replacements) items)
    (set-car! rest (car replacements))))

(define (%sort-list! who less? items) (%overwrite-list! items (%sort-list who less? items)))

(define (%sort-range who less? items start end)
  (%sort-fresh! who less? (vector-copy items start end)))

(define (%sort-range! who less? items start end)
  (vector-copy! items start (%sort-range who less? items start end)))

;;; `(list-sort less? list)`: a new list of the elements in order. Equal ones keep their order.
(define (list-sort less? items) (%sort-list 'list-sort less? items))

;;; `(list-stable-sort less? list)`: the same as `list-sort`.
(define (list-stable-sort less? items) (%sort-list 'list-stable-sort less? items))

;;; `(list-sort! less? list)`: like `list-sort`, but reorders the elements of `list` and returns it.
(define (list-sort! less? items) (%sort-list! 'list-sort! less? items))

;;; `(list-stable-sort! less? list)`: the same as `list-sort!`.
(define (list-stable-sort! less? items) (%sort-list! 'list-stable-sort! less? items))

(define-syntax %vector-sorter
  (syntax-rules ()
    ((_ who sort)
     (%range-lambda (less? items) (who %checked-vector-length items start end)
       (sort who less? items start end)))))

;;; `(vector-sort less? vector [start [end]])`: a new vector of the elements in order. Equal ones
;;; keep their order.
(define vector-sort (%vector-sorter 'vector-sort %sort-range))

;;; `(vector-stable-sort less? vector [start [end]])`: the same as `vector-sort`.
(define vector-stable-sort (%vector-sorter 'vector-stable-sort %sort-range))

;;; `(vector-sort! less? vector [start [end]])`: like `vector-sort`, but in place.
(define vector-sort! (%vector-sorter 'vector-sort! %sort-range!))

;;; `(vector-stable-sort! less? vector [start [end]])`: the same as `vector-sort!`.
(define vector-stable-sort! (%vector-sorter 'vector-stable-sort! %sort-range!))

;;; `(list-sorted? less? list)`: whether no element is less than the one before it.
(define (list-sorted? less? items)
  (%check-list 'list-sorted? items)
  (%chain? (lambda (earlier later) (not (less? later earlier))) items))

;;; `(vector-sorted? less? vector [start [end]])`: whether no element is less than the one before
;;; it.
(define vector-sorted?
  (%range-lambda (less? items) ('vector-sorted? %checked-vector-length items start end)
    (list-sorted? less? (vector->list items start end))))

(define (%merge-lists who less? left right)
  (%check-list who left)
  (%check-list who right)
  (let next ((left left) (right right))
    (cond ((null? left) right)
          ((null? right) left)
          ((less? (car right) (car left)) (cons (car right) (next left (cdr right))))
          (else (cons (car left) (next (cdr left) right))))))

;;; `(list-merge less? list1 list2)`: one sorted list from two. Ties go to `list1`.
(define (list-merge less? left right) (%merge-lists 'list-merge less? left right))

;;; `(list-merge! less? list1 list2)`: the same as `list-merge`.
(define (list-merge! less? left right) (%merge-lists 'list-merge! less? left right))

(define (%merge-vectors who less? left right bounds)
  (%with-two-ranges
   who bounds (%checked-vector-length who left) (%checked-vector-length who right)
   (lambda (start1 end1 start2 end2)
     (let ((result (make-vector (+ (- end1 start1) (- end2 start2)))))
       (%merge-ranges! less? result 0 left start1 end1 right start2 end2)
       result))))

;;; `(vector-merge less? vector1 vector2 [start1 [end1 [start2 [end2]]]])`: one sorted vector from
;;; two.
(define (vector-merge less? left right . bounds)
  (%merge-vectors 'vector-merge less? left right bounds))

;;; `(vector-merge! less? to from1 from2 [at [start1 [end1 [start2 [end2]]]]])`: like
;;; `vector-merge`, but into `to`.
(define (vector-merge! less? target left right . bounds)
  (let ((at (if (null? bounds) 0 (car bounds)))
        (merged (%merge-vectors 'vector-merge! less? left right
                                (if (null? bounds) '() (cdr bounds)))))
    (%check-room 'vector-merge! target at (vector-length merged))
    (vector-copy! target at merged)))

(define (%delete-neighbours who same? items)
  (reverse (%fold who
                  (lambda (item kept)
                    (if (and (pair? kept) (same? (car kept) item)) kept (cons item kept)))
                  '()
                  items)))

;;; `(list-delete-neighbor-dups same? list)`: the first element of each run of equal ones.
(define (list-delete-neighbor-dups same? items)
  (%delete-neighbours 'list-delete-neighbor-dups same? items))

;;; `(list-delete-neighbor-dups! same? list)`: the same as `list-delete-neighbor-dups`.
(define (list-delete-neighbor-dups! same? items)
  (%delete-neighbours 'list-delete-neighbor-dups! same? items))

;;; `(vector-delete-neighbor-dups same? vector [start [end]])`: the first element of each run of
;;; equal ones, in a new vector.
(define vector-delete-neighbor-dups
  (%range-lambda (same? items) ('vector-delete-neighbor-dups %checked-vector-length items start end)
    (list->vector (list-delete-neighbor-dups same? (vector->list items start end)))))

;;; `(vector-delete-neighbor-dups! same? vector [start [end]])`: packs the first element of each run
;;; from `start` on, and returns the index after the last.
(define vector-delete-neighbor-dups!
  (%range-lambda (same? items)
    ('vector-delete-neighbor-dups! %checked-vector-length items start end)
    (let ((kept (vector-delete-neighbor-dups same? items start end)))
      (vector-copy! items start kept)
      (+ start (vector-length kept)))))
