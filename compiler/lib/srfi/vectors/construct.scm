;; SRFI 133: making and filling vectors.

;; Calls `(store! index element)` with what `proc` gives for each index from `first`, by `step`, up
;; to but without `limit`.
(define (%unfold-indices proc store! first limit step seeds)
  (let next ((index first) (seeds seeds))
    (cond ((= index limit) (if #f #f))
          ((null? seeds)
           (store! index (proc index))
           (next (+ index step) seeds))
          (else
           (let-values (((item . seeds) (apply proc index seeds)))
             (store! index item)
             (next (+ index step) seeds))))))

(define (%unfold-into! proc items first limit step seeds)
  (%unfold-indices proc (lambda (index item) (vector-set! items index item)) first limit step seeds)
  items)

;;; `(vector-unfold proc length seed ...)`: a new vector. `(proc index seed ...)` returns an element
;;; and the next seeds.
(define (vector-unfold proc size . seeds)
  (%check-count 'vector-unfold size)
  (%unfold-into! proc (make-vector size) 0 size 1 seeds))

;;; `(vector-unfold-right proc length seed ...)`: like `vector-unfold`, from the last index down.
(define (vector-unfold-right proc size . seeds)
  (%check-count 'vector-unfold-right size)
  (%unfold-into! proc (make-vector size) (- size 1) -1 -1 seeds))

(define (%check-vector-range who items start end)
  (%check-range who start end (%checked-vector-length who items)))

;;; `(vector-unfold! proc vector start end seed ...)`: like `vector-unfold`, into a part of
;;; `vector`.
(define (vector-unfold! proc items start end . seeds)
  (%check-vector-range 'vector-unfold! items start end)
  (%unfold-into! proc items start end 1 seeds)
  (if #f #f))

;;; `(vector-unfold-right! proc vector start end seed ...)`: like `vector-unfold!`, from the end
;;; down.
(define (vector-unfold-right! proc items start end . seeds)
  (%check-vector-range 'vector-unfold-right! items start end)
  (%unfold-into! proc items (- end 1) (- start 1) -1 seeds)
  (if #f #f))

(define (%swap! items i j)
  (let ((held (vector-ref items i)))
    (vector-set! items i (vector-ref items j))
    (vector-set! items j held)))

;;; `(vector-swap! vector i j)`: exchanges two elements.
(define (vector-swap! items i j)
  (let ((last (- (%checked-vector-length 'vector-swap! items) 1)))
    (%check-index 'vector-swap! i 0 last)
    (%check-index 'vector-swap! j 0 last)
    (%swap! items i j)))

;;; `(vector-reverse! vector [start [end]])`: reverses the elements in place.
(define vector-reverse!
  (%range-lambda (items) ('vector-reverse! %checked-vector-length items start end)
    (do ((low start (+ low 1)) (high (- end 1) (- high 1))) ((>= low high))
      (%swap! items low high))))

;;; `(vector-reverse-copy vector [start [end]])`: a new vector of the elements in reverse order.
(define vector-reverse-copy
  (%range-lambda (items) ('vector-reverse-copy %checked-vector-length items start end)
    (let ((copy (vector-copy items start end)))
      (vector-reverse! copy)
      copy)))

;; Checks that `count` elements fit into `target` from index `at`.
(define (%check-room who target at count)
  (let ((size (%checked-vector-length who target)))
    (when (> count size)
      (%expected who (string-append "a vector with room for " (number->string count)) target))
    (%check-index who at 0 (- size count))))

;;; `(vector-reverse-copy! to at from [start [end]])`: like `vector-copy!`, in reverse order.
(define vector-reverse-copy!
  (%range-lambda (target at source) ('vector-reverse-copy! %checked-vector-length source start end)
    (%check-room 'vector-reverse-copy! target at (- end start))
    (vector-copy! target at (vector-reverse-copy source start end))))

;;; `(vector-concatenate vectors)`: the elements of a list of vectors, in one new vector.
(define (vector-concatenate vectors)
  (%map 'vector-concatenate
        (lambda (items) (%checked-vector-length 'vector-concatenate items))
        vectors)
  (apply vector-append vectors))

;; The list of `(copy sequence start end)` for operands that come in threes.
(define (%copy-parts who measure copy operands)
  (let next ((rest operands))
    (cond ((null? rest) '())
          ((and (pair? (cdr rest)) (pair? (cddr rest)))
           (%check-range who (cadr rest) (caddr rest) (measure who (car rest)))
           (cons (copy (car rest) (cadr rest) (caddr rest)) (next (cdddr rest))))
          (else (%expected who "a vector, a start and an end" rest)))))

;;; `(vector-append-subvectors vector start end ...)`: these parts of the vectors, in one new
;;; vector.
(define (vector-append-subvectors . operands)
  (vector-concatenate
   (%copy-parts 'vector-append-subvectors %checked-vector-length vector-copy operands)))

;;; `(reverse-vector->list vector [start [end]])`: a list of the elements in reverse order.
(define reverse-vector->list
  (%range-lambda (items) ('reverse-vector->list %checked-vector-length items start end)
    (reverse (vector->list items start end))))

;;; `(reverse-list->vector list)`: a vector of the elements in reverse order.
(define (reverse-list->vector items)
  (%check-list 'reverse-list->vector items)
  (list->vector (reverse items)))
