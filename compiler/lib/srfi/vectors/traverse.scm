;; SRFI 133: folding, searching and comparing vectors.

;; `(%across (who measure ref items others) (size at) body)` binds `size` to the length of the
;; shortest sequence, and `(at proc index leading ...)` to a call of `proc` on the elements at
;; `index`. A sequence's length is `(measure who sequence)`.
(define-syntax %across
  (syntax-rules ()
    ((_ (who measure ref items others) (size at) body)
     (let ((size (if (null? others)
                     (measure who items)
                     (%shortest who measure (cons items others)))))
       (let-syntax ((at (syntax-rules ()
                          ((_ proc index leading (... ...))
                           (if (null? others)
                               (proc leading (... ...) (ref items index))
                               (apply proc leading (... ...)
                                      (%column ref (cons items others) index)))))))
         body)))))

(define-syntax %across-vectors
  (syntax-rules ()
    ((_ (who items others) names body)
     (%across (who %checked-vector-length vector-ref items others) names body))))

;;; `(vector-empty? vector)`: whether `vector` has no elements.
(define (vector-empty? items) (= (%checked-vector-length 'vector-empty? items) 0))

;;; `(vector= same? vector ...)`: whether the vectors have one length, and elements that are
;;; `same?`.
(define (vector= same? . vectors)
  (for-each (lambda (items) (%checked-vector-length 'vector= items)) vectors)
  (%chain? (lambda (left right)
             (and (= (vector-length left) (vector-length right))
                  (vector-every same? left right)
                  #t))
           vectors))

;;; `(vector-fold kons knil vector1 vector2 ...)`: folds `(kons result element ...)` from the left.
(define (vector-fold combine seed items . others)
  (%across-vectors ('vector-fold items others) (size at)
    (do ((index 0 (+ index 1)) (result seed (at combine index result)))
        ((= index size) result))))

;;; `(vector-fold-right kons knil vector1 vector2 ...)`: like `vector-fold`, from the right.
(define (vector-fold-right combine seed items . others)
  (%across-vectors ('vector-fold-right items others) (size at)
    (do ((index (- size 1) (- index 1)) (result seed (at combine index result)))
        ((< index 0) result))))

;;; `(vector-map! proc vector1 vector2 ...)`: like `vector-map`, but stores the results in
;;; `vector1`.
(define (vector-map! proc items . others)
  (%across-vectors ('vector-map! items others) (size at)
    (%for-each-index 0 size (lambda (index) (vector-set! items index (at proc index))))))

;;; `(vector-count pred vector1 vector2 ...)`: how many elements satisfy `pred`.
(define (vector-count counts? items . others)
  (%across-vectors ('vector-count items others) (size at)
    (%count-indices 0 size (lambda (index) (at counts? index)))))

;;; `(vector-cumulate proc knil vector)`: a vector of the results that `vector-fold` goes through.
(define (vector-cumulate combine seed items)
  (vector-unfold (lambda (index previous)
                   (let ((result (combine previous (vector-ref items index))))
                     (values result result)))
                 (%checked-vector-length 'vector-cumulate items)
                 seed))

(define (%search-vectors who search wanted? outcome items others)
  (%across-vectors (who items others) (size at)
    (search 0 size (lambda (index) (eq? (not (at wanted? index)) (not outcome))))))

;;; `(vector-index pred vector1 vector2 ...)`: the first index where `pred` holds, or `#f`.
(define (vector-index wanted? items . others)
  (%search-vectors 'vector-index %first-index wanted? #t items others))

;;; `(vector-index-right pred vector1 vector2 ...)`: the last index where `pred` holds, or `#f`.
(define (vector-index-right wanted? items . others)
  (%search-vectors 'vector-index-right %last-index wanted? #t items others))

;;; `(vector-skip pred vector1 vector2 ...)`: the first index where `pred` fails, or `#f`.
(define (vector-skip skip? items . others)
  (%search-vectors 'vector-skip %first-index skip? #f items others))

;;; `(vector-skip-right pred vector1 vector2 ...)`: the last index where `pred` fails, or `#f`.
(define (vector-skip-right skip? items . others)
  (%search-vectors 'vector-skip-right %last-index skip? #f items others))

;;; `(vector-any pred vector1 vector2 ...)`: the first true result of `pred`, or `#f`.
(define (vector-any test items . others)
  (%across-vectors ('vector-any items others) (size at)
    (%any-index 0 size (lambda (index) (at test index)))))

;;; `(vector-every pred vector1 vector2 ...)`: `#f` if `pred` fails somewhere, and else its last
;;; result.
(define (vector-every test items . others)
  (%across-vectors ('vector-every items others) (size at)
    (%every-index 0 size (lambda (index) (at test index)))))

;;; `(vector-binary-search vector value compare)`: an index of `value` in a sorted vector, or `#f`.
;;; `(compare element value)` is negative, zero or positive.
(define (vector-binary-search items value compare)
  (let narrow ((low 0) (high (%checked-vector-length 'vector-binary-search items)))
    (and (< low high)
         (let* ((middle (quotient (+ low high) 2))
                (order (compare (vector-ref items middle) value)))
           (cond ((not (real? order))
                  (%expected 'vector-binary-search "the comparison to return a number" order))
                 ((< order 0) (narrow (+ middle 1) high))
                 ((> order 0) (narrow low middle))
                 (else middle))))))

;;; `(vector-partition pred vector)`: two values, a vector with the elements that satisfy `pred`
;;; ahead of the others, and their number.
(define (vector-partition keep? items)
  (%checked-vector-length 'vector-partition items)
  (let-values (((kept others) (partition keep? (vector->list items))))
    (values (list->vector (append kept others)) (length kept))))
