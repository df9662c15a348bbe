;; The vector procedures of the report that call a procedure.

(define (%shortest who measure sequences)
  (apply min (%map who (lambda (items) (measure who items)) sequences)))

(define (%column ref sequences index)
  (map (lambda (items) (ref items index)) sequences))

;; The vector is made after the last call of `element` and filled on the way back, so a
;; continuation that re-enters makes a new one and leaves earlier results alone.
(define (%build-vector size element)
  (let next ((index 0))
    (if (= index size)
        (make-vector size)
        (let* ((value (element index)) (result (next (+ index 1))))
          (vector-set! result index value)
          result))))

;;; `(vector-map proc vector1 vector2 ...)`: a vector of the results of `proc` on the elements, as
;;; long as the shortest vector.
(define vector-map
  (case-lambda
    ((proc items)
     (%build-vector (%checked-vector-length 'vector-map items)
                    (lambda (index) (proc (vector-ref items index)))))
    ((proc left right)
     (%build-vector (min (%checked-vector-length 'vector-map left)
                         (%checked-vector-length 'vector-map right))
                    (lambda (index) (proc (vector-ref left index) (vector-ref right index)))))
    ((proc items . others)
     (let ((vectors (cons items others)))
       (%build-vector (%shortest 'vector-map %checked-vector-length vectors)
                      (lambda (index) (apply proc (%column vector-ref vectors index))))))))

;;; `(vector-for-each proc vector1 vector2 ...)`: calls `proc` on the elements in order, up to the
;;; end of the shortest vector.
(define vector-for-each
  (case-lambda
    ((proc items)
     (let ((size (%checked-vector-length 'vector-for-each items)))
       (do ((index 0 (+ index 1))) ((= index size))
         (proc (vector-ref items index)))))
    ((proc items . others)
     (let ((vectors (cons items others)))
       (%for-each-index 0 (%shortest 'vector-for-each %checked-vector-length vectors)
                        (lambda (index) (apply proc (%column vector-ref vectors index))))))))
