;; SRFI 41: going through a stream of either kind. No loop holds on to the head of its stream.

;;; `(stream->list [k] stream)`: a list of the elements, or of at most the first `k`. The count may
;;; also come second.
(define stream->list
  (case-lambda
    ((items) (reverse (%stream-fold 'stream->list xcons '() items)))
    ((count items)
     (cond ((and (number? items) (stream? count)) (stream->list items count))
           (else (%check-count 'stream->list count)
                 (%check-stream 'stream->list items)
                 (stream->list (stream-take count items)))))))

(define (%stream-fold who combine result items)
  (if (%stream-goes-on? who items)
      (let ((result (combine result (stream-car items))))
        (%stream-fold who combine result (stream-cdr items)))
      result))

;;; `(stream-fold proc seed stream)`: folds `(proc result element)` from the left.
(define (stream-fold combine seed items)
  (%check-procedure 'stream-fold combine)
  (%stream-fold 'stream-fold combine seed items))

;;; `(stream-for-each proc stream1 stream2 ...)`: calls `proc` on the elements in order.
(define (stream-for-each proc items . others)
  (%check-procedure 'stream-for-each proc)
  (let next ((streams (cons items others)))
    (when (%all-go-on? 'stream-for-each streams)
      (apply proc (map stream-car streams))
      (next (map stream-cdr streams)))))

;;; `(stream-length stream)`: the number of elements of a finite stream.
(define (stream-length items)
  (do ((items items (stream-cdr items)) (count 0 (+ count 1)))
      ((not (%stream-goes-on? 'stream-length items)) count)))

(define (%stream-too-short who index)
  (%error who "the stream ends before index" index))

(define (%stream-tail who items count)
  (%check-count who count)
  (let next ((items items) (skip count))
    (cond ((= skip 0) items)
          ((%stream-goes-on? who items) (next (stream-cdr items) (- skip 1)))
          (else (%stream-too-short who count)))))

;;; `(stream-ref stream k)`: the element at index `k`.
(define (stream-ref items index)
  (let ((tail (%stream-tail 'stream-ref items index)))
    (if (%stream-goes-on? 'stream-ref tail)
        (stream-car tail)
        (%stream-too-short 'stream-ref index))))
