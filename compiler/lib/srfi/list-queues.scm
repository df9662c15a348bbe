;; SRFI 117: queues that are lists, with a pointer to the last pair.

;; Both are `()` in an empty queue.
(define-record-type %list-queue
  (%make-list-queue first last)
  %list-queue?
  (first %queue-first %set-queue-first!)
  (last %queue-last %set-queue-last!))

(define (%queue-list who queue)
  (if (%list-queue? queue) (%queue-first queue) (%expected who "a list queue" queue)))

(define (%nonempty-queue-list who queue)
  (let ((items (%queue-list who queue)))
    (if (pair? items) items (%error who "the list queue is empty"))))

(define (%set-queue! queue first last)
  (%set-queue-first! queue first)
  (%set-queue-last! queue last))

(define (%set-queue-list! who queue items optional-last)
  (let ((last (%optional who optional-last #f)))
    (cond ((null? items) (%set-queue! queue '() '()))
          ((not last) (%check-list who items) (%set-queue! queue items (last-pair items)))
          ((and (pair? items) (pair? last)) (%set-queue! queue items (last-pair last)))
          (else (%error who "expected a list and its last pair, but got" items last)))))

;;; `(make-list-queue list [last])`: a new queue that shares the pairs of `list`, whose last pair
;;; may be given.
(define (make-list-queue items . last)
  (let ((queue (%make-list-queue '() '())))
    (%set-queue-list! 'make-list-queue queue items last)
    queue))

;;; `(list-queue obj ...)`: a new queue of its operands.
(define (list-queue . items) (make-list-queue items))

;;; `(list-queue-copy queue)`: a new queue of the same elements.
(define (list-queue-copy queue) (make-list-queue (list-copy (%queue-list 'list-queue-copy queue))))

(define (%unfold-onto-queue who add! stop? mapper successor seed optional-queue)
  (let ((queue (%optional who optional-queue (list-queue))))
    (%queue-list who queue)
    (for-each (lambda (item) (add! queue item)) (unfold-right stop? mapper successor seed))
    queue))

;;; `(list-queue-unfold stop? mapper successor seed [queue])`: puts the list that `unfold` gives at
;;; the front of `queue`, or of a new one, and returns that.
(define (list-queue-unfold stop? mapper successor seed . queue)
  (%unfold-onto-queue 'list-queue-unfold list-queue-add-front! stop? mapper successor seed queue))

;;; `(list-queue-unfold-right stop? mapper successor seed [queue])`: puts the list that
;;; `unfold-right` gives at the back of `queue`, or of a new one, and returns that.
(define (list-queue-unfold-right stop? mapper successor seed . queue)
  (%unfold-onto-queue 'list-queue-unfold-right list-queue-add-back!
                      stop? mapper successor seed queue))

;;; `(list-queue? obj)`: whether `obj` is a list queue.
(define (list-queue? object) (%list-queue? object))

;;; `(list-queue-empty? queue)`: whether it has no elements.
(define (list-queue-empty? queue) (null? (%queue-list 'list-queue-empty? queue)))

;;; `(list-queue-front queue)`: the first element.
(define (list-queue-front queue) (car (%nonempty-queue-list 'list-queue-front queue)))

;;; `(list-queue-back queue)`: the last element.
(define (list-queue-back queue)
  (%nonempty-queue-list 'list-queue-back queue)
  (car (%queue-last queue)))

;;; `(list-queue-list queue)`: the list of its elements, which it shares.
(define (list-queue-list queue) (%queue-list 'list-queue-list queue))

;;; `(list-queue-first-last queue)`: two values, the first and the last pair of its list.
(define (list-queue-first-last queue)
  (let ((items (%queue-list 'list-queue-first-last queue)))
    (values items (%queue-last queue))))

;;; `(list-queue-add-front! queue obj)`: puts `obj` at the front.
(define (list-queue-add-front! queue item)
  (let ((items (cons item (%queue-list 'list-queue-add-front! queue))))
    (when (null? (cdr items)) (%set-queue-last! queue items))
    (%set-queue-first! queue items)))

(define (%extend-queue! who queue first last)
  (if (null? (%queue-list who queue))
      (%set-queue-first! queue first)
      (set-cdr! (%queue-last queue) first))
  (%set-queue-last! queue last))

;;; `(list-queue-add-back! queue obj)`: puts `obj` at the back.
(define (list-queue-add-back! queue item)
  (let ((last (list item)))
    (%extend-queue! 'list-queue-add-back! queue last last)))

;;; `(list-queue-remove-front! queue)`: removes the first element, and returns it.
(define (list-queue-remove-front! queue)
  (let ((items (%nonempty-queue-list 'list-queue-remove-front! queue)))
    (when (null? (cdr items)) (%set-queue-last! queue '()))
    (%set-queue-first! queue (cdr items))
    (car items)))

;;; `(list-queue-remove-back! queue)`: removes the last element, and returns it. This walks the
;;; list.
(define (list-queue-remove-back! queue)
  (let* ((items (%nonempty-queue-list 'list-queue-remove-back! queue))
         (item (car (%queue-last queue))))
    (list-queue-set-list! queue (drop-right! items 1))
    item))

;;; `(list-queue-remove-all! queue)`: empties the queue, and returns the list of its elements.
(define (list-queue-remove-all! queue)
  (let ((items (%queue-list 'list-queue-remove-all! queue)))
    (%set-queue! queue '() '())
    items))

;;; `(list-queue-set-list! queue list [last])`: makes the queue share the pairs of `list`, whose
;;; last pair may be given.
(define (list-queue-set-list! queue items . last)
  (%queue-list 'list-queue-set-list! queue)
  (%set-queue-list! 'list-queue-set-list! queue items last))

(define (%concatenate-queues who queues)
  (make-list-queue (concatenate! (%map who (lambda (queue) (list-copy (%queue-list who queue)))
                                       queues))))

;;; `(list-queue-append queue ...)`: a new queue of all their elements in order.
(define (list-queue-append . queues) (%concatenate-queues 'list-queue-append queues))

;;; `(list-queue-concatenate queues)`: the elements of a list of queues, in one new queue.
(define (list-queue-concatenate queues) (%concatenate-queues 'list-queue-concatenate queues))

;;; `(list-queue-append! queue ...)`: moves the elements of the others to the back of the first, and
;;; returns that.
(define (list-queue-append! . queues)
  (for-each (lambda (queue) (%queue-list 'list-queue-append! queue)) queues)
  (reduce (lambda (queue whole)
            (let* ((last (%queue-last queue)) (first (list-queue-remove-all! queue)))
              (when (pair? first) (%extend-queue! 'list-queue-append! whole first last))
              whole))
          (list-queue)
          queues))

;;; `(list-queue-map proc queue)`: a new queue of the results of `proc` on the elements.
(define (list-queue-map proc queue)
  (make-list-queue (map proc (%queue-list 'list-queue-map queue))))

;;; `(list-queue-map! proc queue)`: replaces each element with `proc` of it.
(define (list-queue-map! proc queue)
  (map! proc (%queue-list 'list-queue-map! queue))
  (if #f #f))

;;; `(list-queue-for-each proc queue)`: calls `proc` on the elements, from the front.
(define (list-queue-for-each proc queue) (for-each proc (%queue-list 'list-queue-for-each queue)))
