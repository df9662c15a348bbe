;; MIT Scheme's procedures on lists and vectors.

;;; `(list-search-positive list pred)`: the first element that satisfies `pred`, or `#f`.
(define (list-search-positive items wanted?)
  (let ((tail (%find-tail 'list-search-positive wanted? items)))
    (and tail (car tail))))

;;; `(list-search-negative list pred)`: the first element that does not satisfy `pred`, or `#f`.
(define (list-search-negative items unwanted?)
  (let ((tail (%find-tail 'list-search-negative (lambda (item) (not (unwanted? item))) items)))
    (and tail (car tail))))

;;; `(keep-matching-items list pred)`: the elements that satisfy `pred`.
(define (keep-matching-items items keep?) (%filter 'keep-matching-items keep? items))

;;; `(delete-matching-items list pred)`: the elements that do not satisfy `pred`.
(define (delete-matching-items items drop?) (%remove 'delete-matching-items drop? items))

;;; `(for-all? list pred)`: whether every element satisfies `pred`.
(define (for-all? items wanted?)
  (not (%find-tail 'for-all? (lambda (item) (not (wanted? item))) items)))

;;; `(there-exists? list pred)`: whether some element satisfies `pred`.
(define (there-exists? items wanted?) (and (%find-tail 'there-exists? wanted? items) #t))

;;; `(del-assq key alist)`: `alist` without the entries whose key is `eq?` to `key`.
(define (del-assq key entries) (%alist-delete 'del-assq key entries eq?))

;;; `(del-assv key alist)`: like `del-assq`, but compares with `eqv?`.
(define (del-assv key entries) (%alist-delete 'del-assv key entries eqv?))

;;; `(del-assoc key alist)`: like `del-assq`, but compares with `equal?`.
(define (del-assoc key entries) (%alist-delete 'del-assoc key entries equal?))

;;; `(del-assq! key alist)`: like `del-assq`, but reuses the pairs of `alist`.
(define (del-assq! key entries) (%alist-delete! 'del-assq! key entries eq?))

;;; `(del-assv! key alist)`: like `del-assv`, but reuses the pairs of `alist`.
(define (del-assv! key entries) (%alist-delete! 'del-assv! key entries eqv?))

;;; `(del-assoc! key alist)`: like `del-assoc`, but reuses the pairs of `alist`.
(define (del-assoc! key entries) (%alist-delete! 'del-assoc! key entries equal?))

;;; `(alist? obj)`: whether `obj` is a list of pairs.
(define (alist? object) (and (list? object) (every pair? object)))

;;; `(association-procedure same? key-of)`: a procedure like `assoc`, for a list of any items.
(define (association-procedure same? key-of)
  (lambda (key items) (find (lambda (item) (same? key (key-of item))) items)))

;;; `(member-procedure same?)`: a procedure like `member`, which compares with `same?`.
(define (member-procedure same?) (lambda (item items) (member item items same?)))

;;; `(delete-member-procedure deletor same?)`: a procedure like `delete`, made of `list-deletor`.
(define (delete-member-procedure deletor same?)
  (lambda (item items) ((deletor (lambda (other) (same? item other))) items)))

;;; `(list-deletor pred)`: a procedure that gives a list without the elements that satisfy `pred`.
(define (list-deletor drop?) (lambda (items) (%remove 'list-deletor drop? items)))

;;; `(list-deletor! pred)`: like `list-deletor`, but the procedure reuses the pairs of its list.
(define (list-deletor! drop?) (lambda (items) (%remove! 'list-deletor! drop? items)))

;;; `(tree-copy tree)`: a copy of every pair of `tree`.
(define (tree-copy tree)
  (if (pair? tree) (cons (tree-copy (car tree)) (tree-copy (cdr tree))) tree))

;;; `(except-last-pair! list)`: `list`, which loses its last element.
(define (except-last-pair! items)
  (take! items (%count-before-last 'except-last-pair! items 1)))

;;; `(make-initialized-vector k proc)`: a vector of `(proc 0)` to `(proc (- k 1))`.
(define (make-initialized-vector count element-at)
  (%check-count 'make-initialized-vector count)
  (%check-procedure 'make-initialized-vector element-at)
  (%build-vector count element-at))

(define (%subvector who items start end)
  (%check-range who start end (%checked-vector-length who items))
  (vector-copy items start end))

;;; `(subvector vector start end)`: a new vector of the elements in the range.
(define (subvector items start end) (%subvector 'subvector items start end))

;;; `(vector-head vector end)`: a new vector of the elements before `end`.
(define (vector-head items end) (%subvector 'vector-head items 0 end))

;;; `(vector-tail vector start)`: a new vector of the elements from `start` on.
(define (vector-tail items start)
  (%subvector 'vector-tail items start (%checked-vector-length 'vector-tail items)))

;;; `(vector-grow vector k)`: a new vector of length `k` that starts with the elements of `vector`.
(define (vector-grow items size)
  (unless (and (exact-integer? size) (>= size (%checked-vector-length 'vector-grow items)))
    (%expected 'vector-grow "a length no less than the vector's" size))
  (let ((grown (make-vector size #f)))
    (vector-copy! grown 0 items)
    grown))

(define (%nonempty-vector who items)
  (if (positive? (%checked-vector-length who items))
      items
      (%expected who "a vector that is not empty" items)))

;;; `(vector-first vector)`: the first element.
(define (vector-first items) (vector-ref (%nonempty-vector 'vector-first items) 0))

;;; `(vector-last vector)`: the last element.
(define (vector-last items)
  (vector-ref (%nonempty-vector 'vector-last items) (- (vector-length items) 1)))

;;; `(subvector-fill! vector start end obj)`: stores `obj` throughout the range.
(define (subvector-fill! items start end filler)
  (%check-range 'subvector-fill! start end (%checked-vector-length 'subvector-fill! items))
  (vector-fill! items filler start end))

;;; `(subvector-move-left! from start end to at)`: copies the range of `from` into `to`.
(define (subvector-move-left! from start end to at)
  (%check-range 'subvector-move-left! start end (%checked-vector-length 'subvector-move-left! from))
  (%check-index 'subvector-move-left! at 0
                (- (%checked-vector-length 'subvector-move-left! to) (- end start)))
  (do ((index start (+ index 1))) ((= index end))
    (vector-set! to (+ at (- index start)) (vector-ref from index))))

;;; `(stream-last-pair stream)`: the stream of just the last element.
(define (stream-last-pair items)
  (if (and (%stream-goes-on? 'stream-last-pair items) (stream-pair? (stream-cdr items)))
      (stream-last-pair (stream-cdr items))
      items))

;;; `(stream-reduce-left proc identity stream)`: like `reduce-left`, for a finite stream.
(define (stream-reduce-left combine identity items)
  (%check-stream 'stream-reduce-left items)
  (reduce-left combine identity (stream->list items)))

;;; `(stream-reduce-right proc identity stream)`: like `reduce-right`, for a finite stream.
(define (stream-reduce-right combine identity items)
  (%check-stream 'stream-reduce-right items)
  (reduce-right combine identity (stream->list items)))

;;; `prime-numbers-stream`: the stream of all the primes.
(define prime-numbers-stream (cons-stream 2 (%primes-from 3)))

(define (%primes-from candidate)
  (let try ((primes prime-numbers-stream))
    (cond ((> (square (stream-car primes)) candidate)
           (cons-stream candidate (%primes-from (+ candidate 2))))
          ((zero? (remainder candidate (stream-car primes))) (%primes-from (+ candidate 2)))
          (else (try (stream-cdr primes))))))
