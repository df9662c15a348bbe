;; SRFI 166: white space, padding and trimming.

;;; `nl`: a newline.
(define %show:nl (displayed "\n"))

;;; `fl`: a newline, unless the line is empty.
(define %show:fl
  (%show-lambda (state) (unless (= (%show-ref state %show:col) 0) (%show-string state "\n"))))

(define (%show-pad state count)
  (when (> count 0) (%show-string state (make-string count (%show-ref state %show:pad-char)))))

;;; `(space-to column)`: padding up to `column`, which counts from 0.
(define (space-to column)
  (%check-count 'space-to column)
  (%show-lambda (state) (%show-pad state (- column (%show-ref state %show:col)))))

;;; `(tab-to [width])`: padding up to a multiple of `width`, or of 8.
(define (tab-to . optional-width)
  (let ((width (%optional 'tab-to optional-width 8)))
    (unless (and (exact-integer? width) (> width 0)) (%expected 'tab-to "a positive integer" width))
    (%show-lambda (state) (%show-pad state (modulo (- (%show-ref state %show:col)) width)))))

;; How much of an amount of padding or trimming is on the left, if `side` is left, right or both.
(define (%show-left-share side amount)
  (case side ((left) amount) ((right) 0) (else (quotient amount 2))))

(define (%show-pad-string state side width text)
  (let* ((lacking (- width (%show-measure state text)))
         (left (%show-left-share side lacking)))
    (%show-pad state left)
    (%show-string state text)
    (%show-pad state (- lacking left))))

(define (%show-trim-string state side width text)
  (let ((size (%show-measure state text)))
    (if (<= size width) text (%show-cut state side width text size))))

(define (%show-cut state side width text size)
  (define (part from to) ((%show-ref state %show:substring/width) text from to))
  (define (remains from to)
    (let ((preserve (%show-ref state %show:substring/preserve)))
      (if preserve (preserve (part from to)) "")))
  (let* ((ellipsis (%show-ref state %show:ellipsis))
         (before (if (eq? side 'right) "" ellipsis))
         (after (if (eq? side 'left) "" ellipsis))
         (room (- width (%show-measure state before) (%show-measure state after)))
         (from (%show-left-share side (- size room)))
         (to (+ from room)))
    (when (< room 0) (%error 'trimmed "there is no room for the ellipsis in a width of" width))
    ;; A cut through a wide character would keep all of it.
    (let ((from (if (> (%show-measure state (part from to)) room) (+ from 1) from)))
      (string-append (remains -1 from) before (part from to) after (remains to size)))))

(define (%show-sized who side trims? pads? width formatters)
  (%check-count who width)
  (%show-lambda (state)
    (let* ((whole (%show-capture state (each-in-list formatters)))
           (text (if trims? (%show-trim-string state side width whole) whole)))
      (if pads? (%show-pad-string state side width text) (%show-string state text)))))

;;; `(padded width fmt ...)`: with padding on the left, to be at least `width` wide.
(define (padded width . formatters) (%show-sized 'padded 'left #f #t width formatters))

;;; `(padded/right width fmt ...)`: like `padded`, on the right.
(define (padded/right width . formatters)
  (%check-count 'padded/right width)
  (%show-lambda (state)
    (let ((end (+ (%show-ref state %show:col) width)))
      (%show-run-all state formatters)
      (%show-pad state (- end (%show-ref state %show:col))))))

;;; `(padded/both width fmt ...)`: like `padded`, on both sides.
(define (padded/both width . formatters) (%show-sized 'padded/both 'both #f #t width formatters))

;;; `(trimmed width fmt ...)`: cut on the left, with `ellipsis`, to be at most `width` wide.
(define (trimmed width . formatters) (%show-sized 'trimmed 'left #t #f width formatters))

;;; `(trimmed/right width fmt ...)`: like `trimmed`, on the right.
(define (trimmed/right width . formatters)
  (%show-sized 'trimmed/right 'right #t #f width formatters))

;;; `(trimmed/both width fmt ...)`: like `trimmed`, on both sides.
(define (trimmed/both width . formatters) (%show-sized 'trimmed/both 'both #t #f width formatters))

;;; `(fitted width fmt ...)`: trimmed or padded on the left, to be exactly `width` wide.
(define (fitted width . formatters) (%show-sized 'fitted 'left #t #t width formatters))

;;; `(fitted/right width fmt ...)`: like `fitted`, on the right.
(define (fitted/right width . formatters) (%show-sized 'fitted/right 'right #t #t width formatters))

;;; `(fitted/both width fmt ...)`: like `fitted`, on both sides.
(define (fitted/both width . formatters) (%show-sized 'fitted/both 'both #t #t width formatters))

;; Runs the formatters, and for each string that they print calls `(filter state string pass)`.
;; `pass` gives a string to the output that was in force before.
(define (%show-filtered state formatters filter)
  (let ((output (%show-ref state %show:output)))
    (%show-with state %show:output
                (lambda (text)
                  (%show-lambda (inner)
                    (filter inner text (lambda (passed) (%show-run inner (output passed))))))
                (each-in-list formatters))))

;; Undoes the settings of the formatters that are being left, but not their output.
(define (%show-rewind! state earlier)
  (%show-set! earlier %show:row (%show-ref state %show:row))
  (%show-set! earlier %show:col (%show-ref state %show:col))
  (vector-copy! state 0 earlier))

;;; `(trimmed/lazy width fmt ...)`: stops the formatters, which may be endless, at `width`.
(define (trimmed/lazy width . formatters)
  (%check-count 'trimmed/lazy width)
  (%show-lambda (state)
    (let ((earlier (%show-fork state)) (room width))
      (call-with-current-continuation
       (lambda (stop)
         (%show-filtered state formatters
                         (lambda (inner text pass)
                           (let ((size (%show-measure inner text)))
                             (when (> size room)
                               (pass ((%show-ref inner %show:substring/width) text 0 room))
                               (%show-rewind! state earlier)
                               (stop #f))
                             (set! room (- room size))
                             (pass text)))))))))
