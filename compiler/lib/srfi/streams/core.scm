;; The two kinds of stream, and the accessors that take both.
;;
;; A textbook stream is `()` or a pair whose cdr is a promise of a stream, as `cons-stream` makes.
;; A lazy stream (SRFI 41) wraps a promise of its cell: `()`, or the pair of a promise of the first
;; element and the rest of the stream.

(define-record-type %stream
  (%make-lazy-stream promise)
  %lazy-stream?
  (promise %lazy-stream-promise))

(define (%textbook-pair? object)
  (and (pair? object) (%promise? (cdr object))))

;; The promise of the cell of a stream of either kind.
(define (%cell-promise who object)
  (cond ((%lazy-stream? object) (%lazy-stream-promise object))
        ((null? object) (%make-promise 'forced '()))
        ((%textbook-pair? object)
         (%make-promise 'forced (cons (%make-promise 'forced (car object))
                                      (%lazily who (force (cdr object))))))
        (else (%expected who "a stream" object))))

;; A lazy stream that evaluates `expression`, for a stream, when it is first looked at.
(define-syntax %lazily
  (syntax-rules ()
    ((_ who expression) (%make-lazy-stream (delay-force (%cell-promise who expression))))))

(define (%nonempty-cell who object)
  (let ((cell (if (%lazy-stream? object) (force (%lazy-stream-promise object)) #f)))
    (if (pair? cell) cell (%expected who "a stream that is not empty" object))))

(define (%check-stream who object)
  (unless (stream? object) (%expected who "a stream" object)))

;;; `stream-null`: the empty lazy stream.
(define stream-null (%make-lazy-stream (%make-promise 'forced '())))

;;; `(stream-cons first rest)`: a lazy stream. Neither operand is evaluated until it is needed.
(define-syntax stream-cons
  (syntax-rules ()
    ((_ first rest)
     (%make-lazy-stream (%make-promise 'forced (cons (delay first) (%lazily 'stream-cons rest)))))))

;;; `(stream-lambda formals body ...)`: a procedure that returns a stream, and runs its body only
;;; when that stream is looked at.
(define-syntax stream-lambda
  (syntax-rules ()
    ((_ formals body1 body2 ...)
     (lambda formals (%lazily 'stream-lambda (let () body1 body2 ...))))))

;;; `(stream? obj)`: whether `obj` is a stream of either kind.
(define (stream? object)
  (or (%lazy-stream? object) (null? object) (%textbook-pair? object)))

;;; `(stream-pair? obj)`: whether `obj` is a stream that is not empty.
(define (stream-pair? object)
  (if (%lazy-stream? object)
      (pair? (force (%lazy-stream-promise object)))
      (%textbook-pair? object)))

;;; `(stream-null? obj)`: whether `obj` is an empty stream.
(define (stream-null? object)
  (if (%lazy-stream? object) (null? (force (%lazy-stream-promise object))) (null? object)))

;;; `(stream-car stream)`: the first element.
(define (stream-car items)
  (if (%textbook-pair? items) (car items) (force (car (%nonempty-cell 'stream-car items)))))

;;; `(stream-cdr stream)`: the stream of the elements after the first.
(define (stream-cdr items)
  (if (%textbook-pair? items) (force (cdr items)) (cdr (%nonempty-cell 'stream-cdr items))))

;; Like `stream-pair?`, but an error for what is not a stream.
(define (%stream-goes-on? who items)
  (or (stream-pair? items) (begin (%check-stream who items) #f)))
