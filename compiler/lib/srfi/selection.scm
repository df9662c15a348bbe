;; SRFI 132: finding the element of a given rank without sorting.

;; Pivots come from a generator of their own, so selecting does not disturb a program's numbers.
(define %pivot-state (%random-state 0))

;; Rearranges the range so that `place` holds what sorting would put there, with nothing greater
;; before it. Each round splits the range into less, equal and greater, and keeps one part.
(define (%select! less? items place start end)
  (let ((pivot (vector-ref items (+ start (%random-integer %pivot-state (- end start))))))
    (let split ((low start) (index start) (high end))
      (cond ((= index high)
             (cond ((and (= low high) (= (- end start) (max (- low start) (- end high))))
                    (%error 'vector-select!
                            "the ordering says that this is less than itself:"
                            pivot))
                   ((< place low) (%select! less? items place start low))
                   ((>= place high) (%select! less? items place high end))
                   (else (vector-ref items place))))
            ((less? (vector-ref items index) pivot)
             (%swap! items low index)
             (split (+ low 1) (+ index 1) high))
            ((less? pivot (vector-ref items index))
             (%swap! items index (- high 1))
             (split low index (- high 1)))
            (else (split low (+ index 1) high))))))

;;; `(vector-select! less? vector k [start [end]])`: the element of rank `k`, counted from 0. It
;;; reorders the elements.
(define vector-select!
  (%range-lambda (less? items rank) ('vector-select! %checked-vector-length items start end)
    (%check-index 'vector-select! rank 0 (- end start 1))
    (%select! less? items (+ start rank) start end)))

;;; `(vector-separate! less? vector k [start [end]])`: moves the `k` least elements to the front.
(define vector-separate!
  (%range-lambda (less? items count) ('vector-separate! %checked-vector-length items start end)
    (%check-index 'vector-separate! count 0 (- end start))
    (when (< count (- end start))
      (%select! less? items (+ start count) start end)
      (if #f #f))))

;; `(ranked k)` is the element of rank `k`.
(define (%median who size ranked default optional-mean)
  (let ((mean (%optional who optional-mean (lambda (a b) (/ (+ a b) 2))))
        (middle (quotient size 2)))
    (cond ((= size 0) default)
          ((odd? size) (ranked middle))
          (else (mean (ranked (- middle 1)) (ranked middle))))))

;;; `(vector-find-median less? vector default [mean])`: the middle element in order, the `mean` of
;;; the middle two, or `default` if there are none.
(define (vector-find-median less? items default . mean)
  (let* ((size (%checked-vector-length 'vector-find-median items))
         (copy (vector-copy items)))
    (%median 'vector-find-median size (lambda (rank) (%select! less? copy rank 0 size))
             default mean)))

;;; `(vector-find-median! less? vector default [mean])`: like `vector-find-median`, and sorts
;;; `vector`.
(define (vector-find-median! less? items default . mean)
  (let ((size (%checked-vector-length 'vector-find-median! items)))
    (%sort-range! 'vector-find-median! less? items 0 size)
    (%median 'vector-find-median! size (lambda (rank) (vector-ref items rank)) default mean)))
