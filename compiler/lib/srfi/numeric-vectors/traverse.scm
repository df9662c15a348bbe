;; For each @ in: u8 s8 u16 s16 u32 s32 u64 s64 f32 f64 c64 c128
;; SRFI 160: folding, searching and comparing numeric vectors.

(define-syntax %across-@vectors
  (syntax-rules ()
    ((_ (who items others) names body)
     (%across (who %checked-@vector-length @vector-ref items others) names body))))

;;; `(@vector-empty? vector)`: whether `vector` has no elements.
(define (@vector-empty? items) (= (%checked-@vector-length '@vector-empty? items) 0))

;;; `(@vector= vector ...)`: whether the vectors have one length, and elements that are `=`.
(define (@vector= . vectors)
  (for-each (lambda (items) (%checked-@vector-length '@vector= items)) vectors)
  (%chain? (lambda (left right) (%same-indexed? = @vector-length @vector-ref left right)) vectors))

;;; `(@vector-fold kons knil vector1 vector2 ...)`: folds `(kons result element ...)` from the left.
(define (@vector-fold combine seed items . others)
  (%across-@vectors ('@vector-fold items others) (size at)
    (do ((index 0 (+ index 1)) (result seed (at combine index result)))
        ((= index size) result))))

;;; `(@vector-fold-right kons knil vector1 vector2 ...)`: like `@vector-fold`, from the right.
(define (@vector-fold-right combine seed items . others)
  (%across-@vectors ('@vector-fold-right items others) (size at)
    (do ((index (- size 1) (- index 1)) (result seed (at combine index result)))
        ((< index 0) result))))

;;; `(@vector-map proc vector1 vector2 ...)`: a vector of the results of `proc` on the elements, as
;;; long as the shortest vector.
(define (@vector-map proc items . others)
  (%across-@vectors ('@vector-map items others) (size at)
    (%@vector-tabulate '@vector-map size (lambda (index) (at proc index)))))

;;; `(@vector-map! proc vector1 vector2 ...)`: like `@vector-map`, but stores the results in
;;; `vector1`.
(define (@vector-map! proc items . others)
  (%across-@vectors ('@vector-map! items others) (size at)
    (%@vector-tabulate! '@vector-map! items size (lambda (index) (at proc index))))
  (if #f #f))

;;; `(@vector-for-each proc vector1 vector2 ...)`: calls `proc` on the elements in order.
(define (@vector-for-each proc items . others)
  (%across-@vectors ('@vector-for-each items others) (size at)
    (%for-each-index 0 size (lambda (index) (at proc index)))))

;;; `(@vector-count pred vector1 vector2 ...)`: how many elements satisfy `pred`.
(define (@vector-count counts? items . others)
  (%across-@vectors ('@vector-count items others) (size at)
    (%count-indices 0 size (lambda (index) (at counts? index)))))

;;; `(@vector-cumulate proc knil vector)`: a vector of the results that `@vector-fold` goes through.
(define (@vector-cumulate combine seed items)
  (%@vector-tabulate '@vector-cumulate
                     (%checked-@vector-length '@vector-cumulate items)
                     (lambda (index)
                       (set! seed (combine seed (@vector-ref items index)))
                       seed)))

(define (%search-@vectors who search wanted? outcome items others)
  (%across-@vectors (who items others) (size at)
    (search 0 size (lambda (index) (eq? (not (at wanted? index)) (not outcome))))))

;;; `(@vector-index pred vector1 vector2 ...)`: the first index where `pred` holds, or `#f`.
(define (@vector-index wanted? items . others)
  (%search-@vectors '@vector-index %first-index wanted? #t items others))

;;; `(@vector-index-right pred vector1 vector2 ...)`: the last index where `pred` holds, or `#f`.
(define (@vector-index-right wanted? items . others)
  (%search-@vectors '@vector-index-right %last-index wanted? #t items others))

;;; `(@vector-skip pred vector1 vector2 ...)`: the first index where `pred` fails, or `#f`.
(define (@vector-skip skip? items . others)
  (%search-@vectors '@vector-skip %first-index skip? #f items others))

;;; `(@vector-skip-right pred vector1 vector2 ...)`: the last index where `pred` fails, or `#f`.
(define (@vector-skip-right skip? items . others)
  (%search-@vectors '@vector-skip-right %last-index skip? #f items others))

(define (%@vector-prefix-end who within? items)
  (or (%search-@vectors who %first-index within? #f items '()) (@vector-length items)))

(define (%@vector-suffix-start who within? items)
  (+ (or (%search-@vectors who %last-index within? #f items '()) -1) 1))

;;; `(@vector-take-while pred vector)`: the longest prefix whose elements satisfy `pred`.
(define (@vector-take-while keep? items)
  (%@vector-part items 0 (%@vector-prefix-end '@vector-take-while keep? items)))

;;; `(@vector-drop-while pred vector)`: the elements from the first that fails `pred` on.
(define (@vector-drop-while drop? items)
  (@vector-copy items (%@vector-prefix-end '@vector-drop-while drop? items)))

;;; `(@vector-take-while-right pred vector)`: the longest suffix whose elements satisfy `pred`.
(define (@vector-take-while-right keep? items)
  (@vector-copy items (%@vector-suffix-start '@vector-take-while-right keep? items)))

;;; `(@vector-drop-while-right pred vector)`: the elements up to the last that fails `pred`.
(define (@vector-drop-while-right drop? items)
  (%@vector-part items 0 (%@vector-suffix-start '@vector-drop-while-right drop? items)))

;;; `(@vector-any pred vector1 vector2 ...)`: the first true result of `pred`, or `#f`.
(define (@vector-any test items . others)
  (%across-@vectors ('@vector-any items others) (size at)
    (%any-index 0 size (lambda (index) (at test index)))))

;;; `(@vector-every pred vector1 vector2 ...)`: `#f` if `pred` fails somewhere, and else its last
;;; result.
(define (@vector-every test items . others)
  (%across-@vectors ('@vector-every items others) (size at)
    (%every-index 0 size (lambda (index) (at test index)))))

(define (%@vector-elements who items)
  (%checked-@vector-length who items)
  (@vector->list items))

;;; `(@vector-filter pred vector)`: a new vector of the elements that satisfy `pred`.
(define (@vector-filter keep? items)
  (list->@vector (filter keep? (%@vector-elements '@vector-filter items))))

;;; `(@vector-remove pred vector)`: a new vector of the elements that do not satisfy `pred`.
(define (@vector-remove drop? items)
  (list->@vector (remove drop? (%@vector-elements '@vector-remove items))))

;;; `(@vector-partition pred vector)`: two values, a vector with the elements that satisfy `pred`
;;; ahead of the others, and their number.
(define (@vector-partition keep? items)
  (let-values (((kept others) (partition keep? (%@vector-elements '@vector-partition items))))
    (values (list->@vector (append kept others)) (length kept))))

;;; `(make-@vector-generator vector)`: a generator of the elements.
(define (make-@vector-generator items)
  (%index-generator 0 (%checked-@vector-length 'make-@vector-generator items) 1
                    (lambda (index) (@vector-ref items index))))

;;; `@vector-comparator`: compares vectors of this type, by their lengths and then their elements.
(define @vector-comparator
  (make-vector-comparator default-comparator @vector? @vector-length @vector-ref))

;;; `(write-@vector vector [port])`: writes it in the form `#@(1 2 3)`.
(define (write-@vector items . optional-port)
  (%checked-@vector-length 'write-@vector items)
  (write items (%optional 'write-@vector optional-port (current-output-port))))
