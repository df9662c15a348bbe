;; SRFI 41: streams made from streams. `stream-map`, `stream-filter` and `stream-append` give the
;; kind of stream that they are given first; the others give a lazy one.

(define (%check-streams who streams)
  (for-each (lambda (items) (%check-stream who items)) streams))

(define (%all-go-on? who streams)
  (every (lambda (items) (%stream-goes-on? who items)) streams))

(define (%map-lazily who proc streams)
  (stream-let next ((streams streams))
    (if (%all-go-on? who streams)
        (stream-cons (apply proc (map stream-car streams)) (next (map stream-cdr streams)))
        stream-null)))

;;; `(stream-map proc stream1 stream2 ...)`: the stream of the results of `proc` on the elements.
(define (stream-map proc items . others)
  (%check-procedure 'stream-map proc)
  (%check-streams 'stream-map (cons items others))
  (cond ((%lazy-stream? items) (%map-lazily 'stream-map proc (cons items others)))
        ((null? others)
         (let next ((items items))
           (if (%stream-goes-on? 'stream-map items)
               (cons-stream (proc (stream-car items)) (next (stream-cdr items)))
               '())))
        (else
         (let next ((streams (cons items others)))
           (if (%all-go-on? 'stream-map streams)
               (cons-stream (apply proc (map stream-car streams)) (next (map stream-cdr streams)))
               '())))))

;;; `(stream-zip stream1 stream2 ...)`: the stream of the lists of corresponding elements.
(define (stream-zip items . others)
  (%check-streams 'stream-zip (cons items others))
  (%map-lazily 'stream-zip list (cons items others)))

;; The first tail of `items` that is empty or starts with a wanted element.
(define (%stream-find-tail who wanted? items)
  (if (and (%stream-goes-on? who items) (not (wanted? (stream-car items))))
      (%stream-find-tail who wanted? (stream-cdr items))
      items))

;;; `(stream-filter pred stream)`: the stream of the elements that satisfy `pred`.
(define (stream-filter keep? items)
  (%check-procedure 'stream-filter keep?)
  (if (%lazy-stream? items)
      (stream-let next ((items items))
        (cond ((stream-null? items) items)
              ((keep? (stream-car items))
               (stream-cons (stream-car items) (next (stream-cdr items))))
              (else (next (stream-cdr items)))))
      (let next ((items items))
        (let ((found (%stream-find-tail 'stream-filter keep? items)))
          (if (stream-null? found)
              '()
              (cons-stream (stream-car found) (next (stream-cdr found))))))))

;;; `(stream-concat streams)`: the elements of a stream of streams, one stream after another.
(define (stream-concat streams)
  (%check-stream 'stream-concat streams)
  (stream-let next ((items stream-null) (streams streams))
    (cond ((%stream-goes-on? 'stream-concat items)
           (stream-cons (stream-car items) (next (stream-cdr items) streams)))
          ((stream-pair? streams) (next (stream-car streams) (stream-cdr streams)))
          (else stream-null))))

;;; `(stream-append stream ...)`: the elements of the streams, one stream after another.
(define (stream-append . streams)
  (%check-streams 'stream-append streams)
  (if (or (null? streams) (%lazy-stream? (car streams)))
      (stream-concat (list->stream streams))
      (let next ((items (car streams)) (others (cdr streams)))
        (cond ((null? others) items)
              ((%stream-goes-on? 'stream-append items)
               (cons-stream (stream-car items) (next (stream-cdr items) others)))
              (else (next (car others) (cdr others)))))))

;;; `(stream-take k stream)`: the stream of at most the first `k` elements.
(define (stream-take count items)
  (%check-count 'stream-take count)
  (%check-stream 'stream-take items)
  (stream-let next ((count count) (items items))
    (if (and (> count 0) (stream-pair? items))
        (stream-cons (stream-car items)
                     (if (= count 1) stream-null (next (- count 1) (stream-cdr items))))
        stream-null)))

;;; `(stream-drop k stream)`: the stream after at most the first `k` elements.
(define (stream-drop count items)
  (%check-count 'stream-drop count)
  (%check-stream 'stream-drop items)
  (stream-let next ((count count) (items items))
    (if (and (> count 0) (stream-pair? items)) (next (- count 1) (stream-cdr items)) items)))

;;; `(stream-take-while pred stream)`: the longest prefix whose elements satisfy `pred`.
(define (stream-take-while keep? items)
  (%check-procedure 'stream-take-while keep?)
  (%check-stream 'stream-take-while items)
  (stream-let next ((items items))
    (if (and (stream-pair? items) (keep? (stream-car items)))
        (stream-cons (stream-car items) (next (stream-cdr items)))
        stream-null)))

;;; `(stream-drop-while pred stream)`: the stream from the first element that does not satisfy
;;; `pred`.
(define (stream-drop-while drop? items)
  (%check-procedure 'stream-drop-while drop?)
  (%check-stream 'stream-drop-while items)
  (stream-let next ((items items))
    (if (and (stream-pair? items) (drop? (stream-car items))) (next (stream-cdr items)) items)))

;;; `(stream-scan proc seed stream)`: the stream of the results that `stream-fold` goes through.
(define (stream-scan combine seed items)
  (%check-procedure 'stream-scan combine)
  (%check-stream 'stream-scan items)
  (let next ((result seed) (items items))
    (stream-cons result
                 (if (stream-pair? items)
                     (next (combine result (stream-car items)) (stream-cdr items))
                     stream-null))))

;;; `(stream-reverse stream)`: the elements of a finite stream in reverse order.
(define (stream-reverse items)
  (%check-stream 'stream-reverse items)
  (stream-let next ((items items) (result stream-null))
    (if (stream-pair? items)
        (next (stream-cdr items) (stream-cons (stream-car items) result))
        result)))
