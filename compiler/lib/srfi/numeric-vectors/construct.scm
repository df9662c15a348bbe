;; For each @ in: u8 s8 u16 s16 u32 s32 u64 s64 f32 f64 c64 c128
;; SRFIs 4 and 160: making, copying and converting numeric vectors.

(define (%checked-@vector-length who object)
  (if (@vector? object) (@vector-length object) (%check-numeric-vector who '@ object)))

;; `(%@vector-range-lambda who (parameter ...) (items start end) body ...)` takes an optional range
;; of the vector `items` after its parameters.
(define-syntax %@vector-range-lambda
  (syntax-rules ()
    ((_ who parameters (items start end) body ...)
     (%range-lambda parameters (who %checked-@vector-length items start end) body ...))))

;; Stores `(element index)` at each index from 0 up to `size`, and returns the vector.
(define (%@vector-tabulate! who items size element)
  (do ((index 0 (+ index 1))) ((= index size) items)
    (%numeric-vector-set! who items index (element index))))

(define (%@vector-tabulate who size element)
  (%@vector-tabulate! who (%make-numeric-vector who '@ size) size element))

(define (%list->@vector who numbers)
  (%check-list who numbers)
  (let ((items (%make-numeric-vector who '@ (length numbers))))
    (do ((index 0 (+ index 1)) (rest numbers (cdr rest))) ((null? rest) items)
      (%numeric-vector-set! who items index (car rest)))))

(define (%@vector-part items start end)
  (let ((part (%make-numeric-vector '@vector-copy '@ (- end start))))
    (%numeric-vector-copy! '@vector-copy part 0 items start end)
    part))

;;; `(@? obj)`: whether `obj` is a valid element for this type of vector.
(define (@? object) (%numeric-element? '@ object))

;;; `(make-@vector k [z])`: a new vector of `k` elements, each of them `z` or zero.
(define make-@vector
  (case-lambda
    ((size) (%make-numeric-vector 'make-@vector '@ size))
    ((size fill)
     (let ((items (%make-numeric-vector 'make-@vector '@ size)))
       (%numeric-vector-fill! 'make-@vector items fill)
       items))))

;;; `(@vector z ...)`: a new vector of its operands.
(define (@vector . numbers) (%list->@vector '@vector numbers))

;;; `(list->@vector list)`: a new vector of the elements.
(define (list->@vector numbers) (%list->@vector 'list->@vector numbers))

;;; `(reverse-list->@vector list)`: a new vector of the elements in reverse order.
(define (reverse-list->@vector numbers)
  (%list->@vector 'reverse-list->@vector (%fold 'reverse-list->@vector cons '() numbers)))

;;; `(@vector->list vector [start [end]])`: a list of the elements.
(define @vector->list
  (%@vector-range-lambda '@vector->list (items) (items start end)
    (do ((index (- end 1) (- index 1)) (result '() (cons (@vector-ref items index) result)))
        ((< index start) result))))

;;; `(reverse-@vector->list vector [start [end]])`: a list of the elements in reverse order.
(define reverse-@vector->list
  (%@vector-range-lambda 'reverse-@vector->list (items) (items start end)
    (reverse! (@vector->list items start end))))

;;; `(@vector->vector vector [start [end]])`: an ordinary vector of the elements.
(define @vector->vector
  (%@vector-range-lambda '@vector->vector (items) (items start end)
    (vector-unfold (lambda (index) (@vector-ref items (+ start index))) (- end start))))

;;; `(vector->@vector vector [start [end]])`: a numeric vector of an ordinary one's elements.
(define vector->@vector
  (%range-lambda (items) ('vector->@vector %checked-vector-length items start end)
    (%@vector-tabulate 'vector->@vector (- end start)
                       (lambda (index) (vector-ref items (+ start index))))))

(define (%@vector-unfold! who proc items start end rightward? seeds)
  (define (store! index item) (%numeric-vector-set! who items index item))
  (%check-range who start end (%checked-@vector-length who items))
  (if rightward?
      (%unfold-indices proc store! start end 1 seeds)
      (%unfold-indices proc store! (- end 1) (- start 1) -1 seeds))
  items)

;;; `(@vector-unfold proc length seed ...)`: a new vector. `(proc index seed ...)` returns an
;;; element and the next seeds.
(define (@vector-unfold proc size . seeds)
  (let ((items (%make-numeric-vector '@vector-unfold '@ size)))
    (%@vector-unfold! '@vector-unfold proc items 0 size #t seeds)))

;;; `(@vector-unfold-right proc length seed ...)`: like `@vector-unfold`, from the last index down.
(define (@vector-unfold-right proc size . seeds)
  (let ((items (%make-numeric-vector '@vector-unfold-right '@ size)))
    (%@vector-unfold! '@vector-unfold-right proc items 0 size #f seeds)))

;;; `(@vector-unfold! proc vector start end seed ...)`: like `@vector-unfold`, into a part of
;;; `vector`.
(define (@vector-unfold! proc items start end . seeds)
  (%@vector-unfold! '@vector-unfold! proc items start end #t seeds))

;;; `(@vector-unfold-right! proc vector start end seed ...)`: like `@vector-unfold!`, from the end
;;; down.
(define (@vector-unfold-right! proc items start end . seeds)
  (%@vector-unfold! '@vector-unfold-right! proc items start end #f seeds))

;;; `(@vector-copy vector [start [end]])`: a new vector with the same elements.
(define @vector-copy
  (%@vector-range-lambda '@vector-copy (items) (items start end) (%@vector-part items start end)))

;;; `(@vector-copy! to at from [start [end]])`: copies elements of `from` into `to`, from index `at`
;;; on. The two may overlap.
(define @vector-copy!
  (%@vector-range-lambda '@vector-copy! (target at source) (source start end)
    (%checked-@vector-length '@vector-copy! target)
    (%numeric-vector-copy! '@vector-copy! target at source start end)))

;;; `(@vector-fill! vector z [start [end]])`: makes each element `z`.
(define @vector-fill!
  (%@vector-range-lambda '@vector-fill! (items fill) (items start end)
    (%numeric-vector-fill! '@vector-fill! items fill start end)))

(define (%@vector-swap! items i j)
  (let ((held (@vector-ref items i)))
    (@vector-set! items i (@vector-ref items j))
    (@vector-set! items j held)))

;;; `(@vector-swap! vector i j)`: exchanges two elements.
(define (@vector-swap! items i j)
  (let ((last (- (%checked-@vector-length '@vector-swap! items) 1)))
    (%check-index '@vector-swap! i 0 last)
    (%check-index '@vector-swap! j 0 last)
    (%@vector-swap! items i j)))

;;; `(@vector-reverse! vector [start [end]])`: reverses the elements in place.
(define @vector-reverse!
  (%@vector-range-lambda '@vector-reverse! (items) (items start end)
    (do ((low start (+ low 1)) (high (- end 1) (- high 1))) ((>= low high))
      (%@vector-swap! items low high))))

;;; `(@vector-reverse-copy vector [start [end]])`: a new vector of the elements in reverse order.
(define @vector-reverse-copy
  (%@vector-range-lambda '@vector-reverse-copy (items) (items start end)
    (let ((copy (%@vector-part items start end)))
      (@vector-reverse! copy)
      copy)))

;;; `(@vector-reverse-copy! to at from [start [end]])`: like `@vector-copy!`, in reverse order.
(define @vector-reverse-copy!
  (%@vector-range-lambda '@vector-reverse-copy! (target at source) (source start end)
    (%checked-@vector-length '@vector-reverse-copy! target)
    (%numeric-vector-copy! '@vector-reverse-copy! target at
                           (@vector-reverse-copy source start end))))

(define (%@vector-concatenate who parts)
  (let* ((size (%fold who (lambda (part sum) (+ sum (%checked-@vector-length who part))) 0 parts))
         (whole (%make-numeric-vector who '@ size)))
    (do ((rest parts (cdr rest)) (at 0 (+ at (@vector-length (car rest))))) ((null? rest) whole)
      (%numeric-vector-copy! who whole at (car rest)))))

;;; `(@vector-append vector ...)`: a new vector of all their elements in order.
(define (@vector-append . parts) (%@vector-concatenate '@vector-append parts))

;;; `(@vector-concatenate vectors)`: the elements of a list of vectors, in one new vector.
(define (@vector-concatenate parts) (%@vector-concatenate '@vector-concatenate parts))

;;; `(@vector-append-subvectors vector start end ...)`: these parts of the vectors, in one new
;;; vector.
(define (@vector-append-subvectors . operands)
  (@vector-concatenate
   (%copy-parts '@vector-append-subvectors %checked-@vector-length %@vector-part operands)))

;; The number of elements besides `count` of them.
(define (%@vector-others who items count)
  (let ((size (%checked-@vector-length who items)))
    (%check-index who count 0 size)
    (- size count)))

;;; `(@vector-take vector k)`: a new vector of the first `k` elements.
(define (@vector-take items count)
  (%@vector-others '@vector-take items count)
  (%@vector-part items 0 count))

;;; `(@vector-drop vector k)`: a new vector of all but the first `k` elements.
(define (@vector-drop items count)
  (%@vector-others '@vector-drop items count)
  (@vector-copy items count))

;;; `(@vector-take-right vector k)`: a new vector of the last `k` elements.
(define (@vector-take-right items count)
  (@vector-copy items (%@vector-others '@vector-take-right items count)))

;;; `(@vector-drop-right vector k)`: a new vector of all but the last `k` elements.
(define (@vector-drop-right items count)
  (%@vector-part items 0 (%@vector-others '@vector-drop-right items count)))

;;; `(@vector-segment vector k)`: a list of vectors of `k` elements each; the last may be shorter.
(define (@vector-segment items width)
  (unless (and (exact-integer? width) (> width 0))
    (%expected '@vector-segment "a positive exact integer" width))
  (let ((size (%checked-@vector-length '@vector-segment items)))
    (unfold (lambda (start) (>= start size))
            (lambda (start) (%@vector-part items start (min size (+ start width))))
            (lambda (start) (+ start width))
            0)))
