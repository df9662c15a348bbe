;; The textbook's names for streams. The accessors, `stream-map` and the rest are shared with SRFI
;; 41.

;;; `(cons-stream first rest)`: `(cons first (delay rest))`.
(define-syntax cons-stream
  (syntax-rules ()
    ((_ first rest) (cons first (delay rest)))))

;;; `the-empty-stream`: the empty list.
(define the-empty-stream '())

;;; `stream-nil`: the empty list.
(define stream-nil '())

;;; `(empty-stream? obj)`: the same as `stream-null?`.
(define (empty-stream? object) (stream-null? object))

;;; `(stream-first stream)`: the same as `stream-car`.
(define (stream-first items)
  (if (stream-pair? items) (stream-car items) (%nonempty-cell 'stream-first items)))

;;; `(stream-rest stream)`: the same as `stream-cdr`.
(define (stream-rest items)
  (if (stream-pair? items) (stream-cdr items) (%nonempty-cell 'stream-rest items)))

;;; `(stream-head stream k)`: a stream of the first `k` elements, which are computed now.
(define (stream-head items count)
  (%check-count 'stream-head count)
  (let next ((items items) (index 0))
    (cond ((= index count) '())
          ((%stream-goes-on? 'stream-head items)
           (cons (stream-car items)
                 (make-promise (if (= (+ index 1) count)
                                   '()
                                   (next (stream-cdr items) (+ index 1))))))
          (else (%stream-too-short 'stream-head index)))))

;;; `(stream-tail stream k)`: the stream after the first `k` elements.
(define (stream-tail items count) (%stream-tail 'stream-tail items count))
