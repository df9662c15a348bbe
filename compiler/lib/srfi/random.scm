;; SRFI 27: sources of random numbers. A source wraps the state of the VM's generator, a bytevector
;; that is changed in place.

(define-record-type %random-source
  (%make-random-source state)
  %random-source?
  (state %random-source-state))

(define (%state-of who source)
  (if (%random-source? source)
      (%random-source-state source)
      (%expected who "a random source" source)))

(define (%draw-integer who state limit)
  (unless (and (exact-integer? limit) (> limit 0))
    (%expected who "a positive exact integer" limit))
  (%random-integer state limit))

;;; `(make-random-source)`: a new source. Every new source gives the same numbers.
(define (make-random-source) (%make-random-source (%random-state 0)))

;;; `(random-source? obj)`: whether `obj` is a random source.
(define (random-source? object) (%random-source? object))

;;; `default-random-source`: the source of `random`, `random-integer` and `random-real`. It starts
;;; differently in each run.
(define default-random-source (%make-random-source (%random-state (%random-entropy))))

;;; `(random-integer n)`: an exact integer from 0 to `n` - 1.
(define (random-integer limit)
  (%draw-integer 'random-integer (%random-source-state default-random-source) limit))

;;; `(random-real)`: a float strictly between 0 and 1.
(define (random-real) (%random-real (%random-source-state default-random-source)))

;;; `(random-source-state-ref source)`: a copy of the state, which can be written and read.
(define (random-source-state-ref source)
  (bytevector-copy (%state-of 'random-source-state-ref source)))

;;; `(random-source-state-set! source state)`: goes back to a state from `random-source-state-ref`.
(define (random-source-state-set! source saved)
  (let ((state (%state-of 'random-source-state-set! source)))
    (unless (and (bytevector? saved)
                 (= (bytevector-length saved) (bytevector-length state))
                 (not (equal? saved (make-bytevector (bytevector-length state) 0))))
      (%expected 'random-source-state-set! "the state of a random source" saved))
    (bytevector-copy! state 0 saved)))

;;; `(random-source-randomize! source)`: gives `source` an unpredictable state.
(define (random-source-randomize! source)
  (bytevector-copy! (%state-of 'random-source-randomize! source) 0
                    (%random-state (%random-entropy) (%random-entropy))))

;;; `(random-source-pseudo-randomize! source i j)`: gives `source` the state that `i` and `j` name.
(define (random-source-pseudo-randomize! source i j)
  (%check-count 'random-source-pseudo-randomize! i)
  (%check-count 'random-source-pseudo-randomize! j)
  (bytevector-copy! (%state-of 'random-source-pseudo-randomize! source) 0 (%random-state i j)))

;;; `(random-source-make-integers source)`: a procedure like `random-integer` that draws on
;;; `source`.
(define (random-source-make-integers source)
  (let ((state (%state-of 'random-source-make-integers source)))
    (lambda (limit) (%draw-integer 'random-integer state limit))))

;;; `(random-source-make-reals source [unit])`: a procedure like `random-real` that draws on
;;; `source`. Its results are at most `unit` apart, and exact if `unit` is.
(define random-source-make-reals
  (case-lambda
    ((source)
     (let ((state (%state-of 'random-source-make-reals source)))
       (lambda () (%random-real state))))
    ((source unit)
     (unless (and (real? unit) (< 0 unit 1))
       (%expected 'random-source-make-reals "a number between 0 and 1" unit))
     (if (exact? unit)
         (let ((state (%state-of 'random-source-make-reals source))
               (steps (ceiling (/ unit))))
           (lambda () (/ (+ 1 (%random-integer state (- steps 1))) steps)))
         (random-source-make-reals source)))))
