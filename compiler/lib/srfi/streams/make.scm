;; SRFI 41: streams made from other things.

;;; `(list->stream list)`: a lazy stream of the elements.
(define (list->stream items)
  (%check-list 'list->stream items)
  (stream-unfold car pair? cdr items))

;;; `(port->stream [port])`: a lazy stream of the characters that are left in `port`.
(define (port->stream . optional-port)
  (let ((port (%optional 'port->stream optional-port (current-input-port))))
    (unless (input-port? port) (%expected 'port->stream "an input port" port))
    (stream-let next ()
      (let ((character (read-char port)))
        (if (eof-object? character) stream-null (stream-cons character (next)))))))

;;; `(stream-constant obj ...)`: a stream that repeats its operands without end.
(define (stream-constant . items)
  (stream-unfold car pair? cdr (apply circular-list items)))

;;; `(stream-iterate proc seed)`: the endless stream of `seed`, `(proc seed)`, and so on.
(define (stream-iterate proc seed)
  (%check-procedure 'stream-iterate proc)
  (let next ((item seed))
    (stream-cons item (next (proc item)))))

(define (%check-numbers who . objects)
  (for-each (lambda (object) (unless (number? object) (%expected who "a number" object))) objects))

;;; `(stream-from first [step])`: the endless stream of numbers from `first`, `step` (1) apart.
(define (stream-from first . optional-step)
  (let ((step (%optional 'stream-from optional-step 1)))
    (%check-numbers 'stream-from first step)
    (stream-iterate (lambda (number) (+ number step)) first)))

;;; `(stream-range first past [step])`: the numbers from `first` up or down to, but without, `past`.
(define (stream-range first past . optional-step)
  (%check-numbers 'stream-range first past)
  (let ((step (%optional 'stream-range optional-step (if (< first past) 1 -1))))
    (%check-numbers 'stream-range step)
    (stream-take-while (lambda (number) (if (> step 0) (< number past) (> number past)))
                       (stream-from first step))))

;;; `(stream-unfold mapper continue? successor seed)`: the stream of `mapper` on each seed, for as
;;; long as `continue?` holds.
(define (stream-unfold mapper continue? successor seed)
  (for-each (lambda (proc) (%check-procedure 'stream-unfold proc))
            (list mapper continue? successor))
  (stream-let next ((seed seed))
    (if (continue? seed) (stream-cons (mapper seed) (next (successor seed))) stream-null)))

;;; `(stream-unfolds proc seed)`: several streams. `(proc seed)` returns the next seed and, for each
;;; stream, a list of its next elements, `#f` for none yet, or `()` for its end.
(define (stream-unfolds proc seed)
  (%check-procedure 'stream-unfolds proc)
  (let ((rounds (stream-let next ((seed seed))
                  (let-values (((seed . results) (proc seed)))
                    (stream-cons results (next seed))))))
    (define (column index)
      (stream-let next ((rounds rounds))
        (let ((result (list-ref (stream-car rounds) index)))
          (if (null? result)
              stream-null
              (fold-right (lambda (item rest) (stream-cons item rest))
                          (next (stream-cdr rounds))
                          (or result '()))))))
    (apply values (list-tabulate (length (stream-car rounds)) column))))
