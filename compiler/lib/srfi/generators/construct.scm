;; SRFI 158: making generators. A generator is a procedure of no operands, which returns its
;; elements one by one and then the end-of-file object.

;; `(%if-next (item source) more done)` takes an element from the generator `source`, and is `more`
;; if there is one. Without `done`, it is otherwise the end-of-file object.
(define-syntax %if-next
  (syntax-rules ()
    ((_ (item source) more) (%if-next (item source) more (eof-object)))
    ((_ (item source) more done) (let ((item (source))) (if (eof-object? item) done more)))))

(define (%check-generator who object)
  (unless (procedure? object) (%expected who "a generator" object)))

(define (%list-generator who items)
  (lambda ()
    (%if-more (who items items)
      (let ((item (car items)))
        (set! items (cdr items))
        item)
      (eof-object))))

;; Gives `(element index)` for each index from `index`, by `step`, up to but without `limit`.
(define (%index-generator index limit step element)
  (lambda ()
    (if (eqv? index limit)
        (eof-object)
        (let ((current index))
          (set! index (+ current step))
          (element current)))))

;;; `(generator obj ...)`: a generator of its operands.
(define (generator . items) (%list-generator 'generator items))

;;; `(circular-generator obj1 obj2 ...)`: a generator that repeats its operands without end.
(define (circular-generator first . others)
  (%list-generator 'circular-generator (apply circular-list first others)))

;; The first of the numbers that are `step` apart, which is inexact if the others will be.
(define (%first-of-progression who start step)
  (for-each (lambda (operand) (unless (number? operand) (%expected who "a number" operand)))
            (list start step))
  (if (exact? step) start (inexact start)))

;;; `(make-iota-generator count [start [step]])`: a generator of `count` numbers from `start` (0),
;;; `step` (1) apart.
(define make-iota-generator
  (case-lambda
    ((count) (make-iota-generator count 0 1))
    ((count start) (make-iota-generator count start 1))
    ((count start step)
     (unless (real? count) (%expected 'make-iota-generator "a count" count))
     (let ((start (%first-of-progression 'make-iota-generator start step)) (index 0))
       (lambda ()
         (if (< index count)
             (let ((current index))
               (set! index (+ current 1))
               (+ start (* current step)))
             (eof-object)))))))

;;; `(make-range-generator start [end [step]])`: a generator of the numbers from `start`, `step` (1)
;;; apart, that are less than `end`; without one, it never ends.
(define make-range-generator
  (case-lambda
    ((start) (%index-generator (%first-of-progression 'make-range-generator start 1) #f 1 values))
    ((start end) (make-range-generator start end 1))
    ((start end step)
     (for-each (lambda (operand)
                 (unless (real? operand) (%expected 'make-range-generator "a real number" operand)))
               (list start end step))
     (let ((next (%first-of-progression 'make-range-generator start step)))
       (lambda ()
         (let ((current next))
           (cond ((< current end) (set! next (+ current step)) current)
                 (else (eof-object)))))))))

(define (%coroutine-generator proc)
  (define return #f)
  (define (yield item)
    (call-with-current-continuation
     (lambda (continuation)
       (set! resume continuation)
       (return item))))
  (define (resume nothing)
    (proc yield)
    (set! resume #f)
    (return (eof-object)))
  (lambda ()
    (if resume
        (call-with-current-continuation
         (lambda (continuation)
           (set! return continuation)
           (resume (if #f #f))))
        (eof-object))))

;;; `(make-coroutine-generator proc)`: a generator of what `(proc yield)` passes to `yield`. Each
;;; call runs `proc` as far as its next `yield`.
(define (make-coroutine-generator proc)
  (%check-procedure 'make-coroutine-generator proc)
  (%coroutine-generator proc))

;;; `(make-for-each-generator for-each obj)`: a generator of what `(for-each proc obj)` passes to
;;; `proc`.
(define (make-for-each-generator walk collection)
  (%check-procedure 'make-for-each-generator walk)
  (%coroutine-generator (lambda (yield) (walk yield collection))))

;;; `(make-unfold-generator stop? mapper successor seed)`: a generator of `mapper` on each seed, up
;;; to the one that satisfies `stop?`.
(define (make-unfold-generator stop? mapper successor seed)
  (for-each (lambda (proc) (%check-procedure 'make-unfold-generator proc))
            (list stop? mapper successor))
  (let ((done? #f))
    (lambda ()
      (if (or done? (stop? seed))
          (begin (set! done? #t) (eof-object))
          (let ((item (mapper seed)))
            (set! seed (successor seed))
            item)))))

;;; `(list->generator list)`: a generator of the elements.
(define (list->generator items)
  (%if-more ('list->generator items items) #f #f)
  (%list-generator 'list->generator items))

;;; `(vector->generator vector [start [end]])`: a generator of the elements.
(define vector->generator
  (%range-lambda (items) ('vector->generator %checked-vector-length items start end)
    (%index-generator start end 1 (lambda (index) (vector-ref items index)))))

;;; `(reverse-vector->generator vector [end [start]])`: a generator of the elements, from the last.
(define (reverse-vector->generator items . bounds)
  (let* ((size (%checked-vector-length 'reverse-vector->generator items))
         (end (if (pair? bounds) (car bounds) size))
         (start (if (pair? bounds) (%optional 'reverse-vector->generator (cdr bounds) 0) 0)))
    (%check-range 'reverse-vector->generator start end size)
    (%index-generator (- end 1) (- start 1) -1 (lambda (index) (vector-ref items index)))))

;;; `(string->generator string [start [end]])`: a generator of the characters.
(define string->generator
  (%range-lambda (text) ('string->generator %checked-string-length text start end)
    (%index-generator start end 1 (lambda (index) (string-ref text index)))))

;;; `(bytevector->generator bytevector [start [end]])`: a generator of the bytes.
(define bytevector->generator
  (%range-lambda (bytes) ('bytevector->generator %checked-u8vector-length bytes start end)
    (%index-generator start end 1 (lambda (index) (bytevector-u8-ref bytes index)))))
