;; SRFI 43: where it differs from SRFI 133. Its procedures pass the index before the elements.

;;; `(vector-copy vector [start [end [fill]]])`: a new vector of those elements. If `end` is past
;;; the last, the rest are `fill`.
(define %srfi-43:vector-copy
  (case-lambda
    ((items) (vector-copy items))
    ((items start) (vector-copy items start))
    ((items start end . optional-fill)
     (let ((size (%checked-vector-length 'vector-copy items)))
       (%check-count 'vector-copy end)
       (%check-index 'vector-copy start 0 (min size end))
       (let ((copy (make-vector (- end start) (%optional 'vector-copy optional-fill #f))))
         (vector-copy! copy 0 items start (min size end))
         copy)))))

;;; `(vector-fold kons knil vector1 vector2 ...)`: folds `(kons index result element ...)` from the
;;; left.
(define (%srfi-43:vector-fold combine seed items . others)
  (%across-vectors ('vector-fold items others) (size at)
    (do ((index 0 (+ index 1)) (result seed (at combine index index result)))
        ((= index size) result))))

;;; `(vector-fold-right kons knil vector1 vector2 ...)`: folds `(kons index result element ...)`
;;; from the right.
(define (%srfi-43:vector-fold-right combine seed items . others)
  (%across-vectors ('vector-fold-right items others) (size at)
    (do ((index (- size 1) (- index 1)) (result seed (at combine index index result)))
        ((< index 0) result))))

;;; `(vector-map proc vector1 vector2 ...)`: a vector of the results of `(proc index element ...)`.
(define (%srfi-43:vector-map proc items . others)
  (%across-vectors ('vector-map items others) (size at)
    (%build-vector size (lambda (index) (at proc index index)))))

;;; `(vector-map! proc vector1 vector2 ...)`: stores the results of `(proc index element ...)` in
;;; `vector1`.
(define (%srfi-43:vector-map! proc items . others)
  (%across-vectors ('vector-map! items others) (size at)
    (%for-each-index 0 size (lambda (index) (vector-set! items index (at proc index index))))))

;;; `(vector-for-each proc vector1 vector2 ...)`: calls `(proc index element ...)` for each index in
;;; order.
(define (%srfi-43:vector-for-each proc items . others)
  (%across-vectors ('vector-for-each items others) (size at)
    (%for-each-index 0 size (lambda (index) (at proc index index)))))

;;; `(vector-count pred vector1 vector2 ...)`: at how many indices `(pred index element ...)` holds.
(define (%srfi-43:vector-count counts? items . others)
  (%across-vectors ('vector-count items others) (size at)
    (%count-indices 0 size (lambda (index) (at counts? index index)))))
