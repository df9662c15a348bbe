;; SRFI 158: generators that draw on other generators. None takes an element before it must.

(define (%checked-generators who sources)
  (for-each (lambda (source) (%check-generator who source)) sources)
  sources)

(define (%check-procedure-and-generator who proc source)
  (%check-procedure who proc)
  (%check-generator who source))

;; A generator of lists of one element from each source, up to the end of the shortest.
(define (%zip-generators who sources)
  (%checked-generators who sources)
  (lambda ()
    (let next ((rest sources) (row '()))
      (if (null? rest)
          (reverse row)
          (%if-next (item (car rest)) (next (cdr rest) (cons item row)))))))

;;; `(gcons* obj ... generator)`: a generator of the objects, and then of what `generator` gives.
(define (gcons* first . others)
  (let ((rest (cons first others)))
    (%check-generator 'gcons* (last rest))
    (lambda ()
      (let ((item (car rest)))
        (cond ((null? (cdr rest)) (item))
              (else (set! rest (cdr rest)) item))))))

;;; `(gappend generator ...)`: a generator of the elements of each in turn.
(define (gappend . sources)
  (%checked-generators 'gappend sources)
  (lambda ()
    (let next ()
      (if (null? sources)
          (eof-object)
          (%if-next (item (car sources)) item (begin (set! sources (cdr sources)) (next)))))))

;;; `(gflatten generator)`: a generator of the elements of the lists that `generator` gives.
(define (gflatten source)
  (%check-generator 'gflatten source)
  (let ((pending '()))
    (lambda ()
      (let next ((items pending))
        (%if-more ('gflatten items items)
          (begin (set! pending (cdr items)) (car items))
          (%if-next (items source) (next items)))))))

;;; `(ggroup generator k [padding])`: a generator of lists of `k` elements. The last may be shorter,
;;; unless there is `padding` to fill it.
(define (ggroup source size . optional-padding)
  (%check-generator 'ggroup source)
  (%check-count 'ggroup size)
  (let ((padding (%optional 'ggroup optional-padding %absent)))
    (lambda ()
      (let ((group (generator->list source size)))
        (cond ((null? group) (eof-object))
              ((eq? padding %absent) group)
              (else (append! group (make-list (- size (length group)) padding))))))))

(define (%merge-generators less? left right)
  (let ((a %absent) (b %absent))
    (lambda ()
      (when (eq? a %absent) (set! a (left)))
      (when (eq? b %absent) (set! b (right)))
      (cond ((and (not (eof-object? b)) (or (eof-object? a) (less? b a)))
             (let ((item b)) (set! b %absent) item))
            ((eof-object? a) a)
            (else (let ((item a)) (set! a %absent) item))))))

;;; `(gmerge less? generator1 generator2 ...)`: one sorted generator from several. Ties go to the
;;; earlier.
(define (gmerge less? source . others)
  (%check-procedure 'gmerge less?)
  (let merge-halves ((sources (%checked-generators 'gmerge (cons source others))))
    (if (null? (cdr sources))
        (car sources)
        (let-values (((left right) (split-at sources (quotient (length sources) 2))))
          (%merge-generators less? (merge-halves left) (merge-halves right))))))

(define (%map-generators who proc source others)
  (%check-procedure-and-generator who proc source)
  (if (null? others)
      (lambda () (%if-next (item source) (proc item)))
      (let ((rows (%zip-generators who (cons source others))))
        (lambda () (%if-next (row rows) (apply proc row))))))

;;; `(gmap proc generator1 generator2 ...)`: a generator of the results of `proc` on the elements.
(define (gmap proc source . others) (%map-generators 'gmap proc source others))

;;; `(gcombine proc seed generator1 generator2 ...)`: like `gmap`, but `(proc element ... seed)`
;;; returns a result and the next seed.
(define (gcombine proc seed source . others)
  (%check-procedure 'gcombine proc)
  (let ((rows (%zip-generators 'gcombine (cons source others))))
    (lambda ()
      (%if-next (row rows)
        (let-values (((item next-seed) (apply proc (append! row (list seed)))))
          (set! seed next-seed)
          item)))))

(define (%filter-generator keep? source)
  (lambda ()
    (let next () (%if-next (item source) (if (keep? item) item (next))))))

;;; `(gfilter pred generator)`: a generator of the elements that satisfy `pred`.
(define (gfilter keep? source)
  (%check-procedure-and-generator 'gfilter keep? source)
  (%filter-generator keep? source))

;;; `(gremove pred generator)`: a generator of the elements that do not satisfy `pred`.
(define (gremove drop? source)
  (%check-procedure-and-generator 'gremove drop? source)
  (%filter-generator (lambda (item) (not (drop? item))) source))

;;; `(gstate-filter proc seed generator)`: like `gfilter`, but `(proc element seed)` returns whether
;;; to keep the element and the next seed.
(define (gstate-filter proc seed source)
  (%check-procedure-and-generator 'gstate-filter proc source)
  (%filter-generator (lambda (item)
                       (let-values (((keep? next-seed) (proc item seed)))
                         (set! seed next-seed)
                         keep?))
                     source))

;;; `(gtake generator k [padding])`: a generator of at most the first `k` elements; with `padding`,
;;; of exactly `k`.
(define (gtake source count . optional-padding)
  (%check-generator 'gtake source)
  (%check-count 'gtake count)
  (let ((padding (%optional 'gtake optional-padding (eof-object))))
    (lambda ()
      (cond ((= count 0) (eof-object))
            (else (set! count (- count 1))
                  (%if-next (item source) item padding))))))

;;; `(gdrop generator k)`: a generator of the elements after the first `k`.
(define (gdrop source count)
  (%check-generator 'gdrop source)
  (%check-count 'gdrop count)
  (%filter-generator (lambda (item) (or (= count 0) (begin (set! count (- count 1)) #f))) source))

;;; `(gtake-while pred generator)`: a generator of the elements before the first that fails `pred`.
(define (gtake-while keep? source)
  (%check-procedure-and-generator 'gtake-while keep? source)
  (lambda ()
    (%if-next (item source) (if (keep? item) item (begin (set! source eof-object) (eof-object))))))

;;; `(gdrop-while pred generator)`: a generator of the elements from the first that fails `pred` on.
(define (gdrop-while drop? source)
  (%check-procedure-and-generator 'gdrop-while drop? source)
  (let ((started? #f))
    (%filter-generator (lambda (item)
                         (unless (or started? (drop? item)) (set! started? #t))
                         started?)
                       source)))

;;; `(gdelete obj generator [same?])`: a generator of the elements that differ from `obj`, by
;;; `equal?` or `same?`.
(define gdelete
  (%comparing-lambda (object source same?)
    (begin (%check-procedure-and-generator 'gdelete same? source)
           (%filter-generator (lambda (item) (not (same? object item))) source))))

;;; `(gdelete-neighbor-dups generator [same?])`: a generator of the first element of each run of
;;; equal ones.
(define gdelete-neighbor-dups
  (%comparing-lambda (source same?)
    (let ((previous %absent))
      (%check-procedure-and-generator 'gdelete-neighbor-dups same? source)
      (%filter-generator (lambda (item)
                           (and (or (eq? previous %absent) (not (same? previous item)))
                                (begin (set! previous item) #t)))
                         source))))

;;; `(gindex generator indices)`: a generator of the elements at the rising indices that the
;;; generator `indices` gives.
(define (gindex source indices)
  (%checked-generators 'gindex (list source indices))
  (let ((position 0))
    (lambda ()
      (%if-next (wanted indices)
        (begin
          (unless (and (exact-integer? wanted) (>= wanted position))
            (%expected 'gindex "indices that rise" wanted))
          (let next ()
            (set! position (+ position 1))
            (%if-next (item source) (if (> position wanted) item (next)))))))))

;;; `(gselect generator truths)`: a generator of the elements for which the generator `truths` gives
;;; a true value.
(define (gselect source truths)
  (%checked-generators 'gselect (list source truths))
  (lambda ()
    (let next () (%if-next (item source) (%if-next (keep? truths) (if keep? item (next)))))))
