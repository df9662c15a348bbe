;; SRFI 158: taking the elements of generators.

(define (%fold-generator who combine seed source)
  (%check-generator who source)
  (let next ((result seed))
    (%if-next (item source) (next (combine item result)) result)))

(define (%generator->reverse-list who source optional-limit)
  (%check-generator who source)
  (let ((limit (%optional who optional-limit %absent)))
    (unless (eq? limit %absent) (%check-count who limit))
    (let next ((count 0) (items '()))
      (if (eq? count limit)
          items
          (%if-next (item source) (next (+ count 1) (cons item items)) items)))))

;;; `(generator->list generator [k])`: a list of its elements, or of at most `k`.
(define (generator->list source . limit)
  (reverse (%generator->reverse-list 'generator->list source limit)))

;;; `(generator->reverse-list generator [k])`: like `generator->list`, in reverse order.
(define (generator->reverse-list source . limit)
  (%generator->reverse-list 'generator->reverse-list source limit))

;;; `(generator->vector generator [k])`: a vector of its elements, or of at most `k`.
(define (generator->vector source . limit)
  (reverse-list->vector (%generator->reverse-list 'generator->vector source limit)))

;;; `(generator->vector! vector at generator)`: stores elements from index `at` on, until either
;;; ends, and returns their number.
(define (generator->vector! items at source)
  (%check-index 'generator->vector! at 0 (%checked-vector-length 'generator->vector! items))
  (%check-generator 'generator->vector! source)
  (let next ((index at))
    (let ((item (if (< index (vector-length items)) (source) (eof-object))))
      (cond ((eof-object? item) (- index at))
            (else (vector-set! items index item)
                  (next (+ index 1)))))))

(define (%checked-character who object)
  (if (char? object) object (%expected who "a character" object)))

;;; `(generator->string generator [k])`: a string of its characters, or of at most `k`.
(define (generator->string source . limit)
  (list->string
   (fold (lambda (item items) (cons (%checked-character 'generator->string item) items))
         '()
         (%generator->reverse-list 'generator->string source limit))))

;;; `(generator-fold kons knil generator1 generator2 ...)`: folds `(kons element ... result)` over
;;; the elements.
(define generator-fold
  (case-lambda
    ((combine seed source) (%fold-generator 'generator-fold combine seed source))
    ((combine seed source . others)
     (%fold-generator 'generator-fold
                      (lambda (row result) (apply combine (append! row (list result))))
                      seed
                      (%zip-generators 'generator-fold (cons source others))))))

;; Folds over the results of `proc`, which may be end-of-file objects themselves.
(define (%fold-results who combine seed proc source others)
  (if (null? others)
      (%fold-generator who (lambda (item result) (combine (proc item) result)) seed source)
      (%fold-generator who
                       (lambda (row result) (combine (apply proc row) result))
                       seed
                       (%zip-generators who (cons source others)))))

;;; `(generator-for-each proc generator1 generator2 ...)`: calls `proc` on the elements.
(define (generator-for-each proc source . others)
  (%fold-results 'generator-for-each (lambda (result nothing) nothing) (if #f #f)
                 proc source others))

;;; `(generator-map->list proc generator1 generator2 ...)`: a list of the results of `proc` on the
;;; elements.
(define (generator-map->list proc source . others)
  (reverse (%fold-results 'generator-map->list cons '() proc source others)))

;;; `(generator-find pred generator)`: the first element that satisfies `pred`, or `#f`.
(define (generator-find wanted? source)
  (%check-generator 'generator-find source)
  (let next () (%if-next (item source) (if (wanted? item) item (next)) #f)))

;;; `(generator-count pred generator)`: how many elements satisfy `pred`.
(define (generator-count counts? source)
  (%fold-generator 'generator-count (lambda (item total) (if (counts? item) (+ total 1) total))
                   0 source))

;;; `(generator-any pred generator)`: the first true result of `pred` on the elements, or `#f`.
(define (generator-any test source)
  (%check-generator 'generator-any source)
  (let next () (%if-next (item source) (or (test item) (next)) #f)))

;;; `(generator-every pred generator)`: `#f` if `pred` fails on an element, and else its last
;;; result.
(define (generator-every test source)
  (%check-generator 'generator-every source)
  (let next ((result #t))
    (and result (%if-next (item source) (next (test item)) result))))

;;; `(generator-unfold generator unfold obj ...)`: the collection of its elements that `unfold`
;;; makes, given these further operands.
(define (generator-unfold source build . operands)
  (%check-procedure-and-generator 'generator-unfold build source)
  (apply build eof-object? values (lambda (previous) (source)) (source) operands))
