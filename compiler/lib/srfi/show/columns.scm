;; SRFI 166: formatters side by side. Each column is a coroutine that yields its lines.

;; `size` is a width, a fraction of what is free, or #f. `padding` is the side that is padded.
(define-record-type %show-column
  (%make-show-column formatter size padding endless?)
  %show-column?
  (formatter %show-column-formatter)
  (size %show-column-size)
  (padding %show-column-padding)
  (endless? %show-column-endless?))

;; A list of columns, and of the strings that are borders.
(define (%show-parse-columns who operands)
  (let next ((operands operands) (size #f) (padding 'right) (endless? #f))
    (if (null? operands)
        '()
        (let ((operand (car operands)) (rest (cdr operands)))
          (cond ((string? operand) (cons operand (next rest size padding endless?)))
                ((assq operand '((left . right) (right . left) (center . both)))
                 => (lambda (entry) (next rest size (cdr entry) endless?)))
                ((eq? operand 'infinite) (next rest size padding #t))
                ((%formatter? operand)
                 (cons (%make-show-column operand size padding endless?) (next rest #f 'right #f)))
                ((and (real? operand) (< 0 operand 1)) (next rest operand padding endless?))
                ((%show-count? operand) (next rest operand padding endless?))
                (else (%expected who "a formatter, a border, a width or an alignment" operand)))))))

(define (%show-column-widths state layout)
  (define (total amounts) (apply + (filter values amounts)))
  (let* ((sizes (map %show-column-size (filter %show-column? layout)))
         (free (max 0 (- (%show-ref state %show:width)
                         (%show-measure state (apply string-append (filter string? layout)))
                         (total (filter exact-integer? sizes)))))
         (shares (map (lambda (size) (and size (< 0 size 1) (exact (floor (* size free))))) sizes)))
    (let next ((widths (map (lambda (share size) (or share size)) shares sizes))
               (spare (max 0 (- free (total shares))))
               (takers (count not sizes)))
      (cond ((null? widths) '())
            ((car widths) (cons (car widths) (next (cdr widths) spare takers)))
            (else (let ((width (ceiling (/ spare takers))))
                    (cons width (next (cdr widths) (- spare width) (- takers 1)))))))))

;; A procedure that gives the next line of `formatter` at each call, and then #f.
(define (%show-line-generator state formatter width)
  (define pieces '())
  (define return #f)
  (define (yield line)
    (call-with-current-continuation (lambda (rest) (set! resume rest) (return line))))
  (define (end-line)
    (let ((line (string-concatenate-reverse pieces)))
      (set! pieces '())
      (yield line)))
  (define (gather text)
    (%show-lambda (inner)
      (%show-advance! inner text)
      (let next ((parts (string-split text #\newline)))
        (set! pieces (cons (car parts) pieces))
        (when (pair? (cdr parts))
          (end-line)
          (next (cdr parts))))))
  (define (resume ignored)
    (let ((own (%show-fork state)))
      (%show-set! own %show:col 0)
      (%show-set! own %show:width width)
      (%show-set! own %show:output gather)
      (%show-run own formatter)
      (unless (every string-null? pieces) (end-line))
      (do () (#f) (yield #f))))
  (lambda () (call-with-current-continuation (lambda (caller) (set! return caller) (resume #f)))))

;; Calls `proc` on each row, a list of lines, until only endless columns go on.
(define (%show-for-each-row proc state columns widths)
  (let ((generators (map (lambda (column width)
                           (%show-line-generator state (%show-column-formatter column) width))
                         columns widths)))
    (let next ()
      (let ((lines (map-in-order (lambda (generate) (generate)) generators)))
        (when (any (lambda (column line) (and line (not (%show-column-endless? column))))
                   columns lines)
          (proc (map (lambda (line) (or line "")) lines))
          (next))))))

;; Nothing is padded at the end of the line.
(define (%show-row state layout widths lines)
  (cond ((null? layout) (%show-string state "\n"))
        ((string? (car layout))
         (%show-string state (car layout))
         (%show-row state (cdr layout) widths lines))
        (else
         (let* ((lacking (- (car widths) (%show-measure state (car lines))))
                (left (%show-left-share (%show-column-padding (car layout)) lacking)))
           (%show-pad state left)
           (%show-string state (car lines))
           (when (pair? (cdr layout)) (%show-pad state (- lacking left)))
           (%show-row state (cdr layout) (cdr widths) (cdr lines))))))

(define (%show-columns who operands print)
  (let* ((layout (%show-parse-columns who operands))
         (columns (filter %show-column? layout)))
    (if (every %show-column-endless? columns)
        %show:nl
        (%show-lambda (state) (print state layout columns (%show-column-widths state layout))))))

;;; `(columnar column ...)`: formatters side by side, sharing `width`. A string is a border. Before
;;; a formatter may come its width or its fraction, `left`, `right` or `center`, and `infinite`.
(define (columnar . operands)
  (%show-columns 'columnar operands
                 (lambda (state layout columns widths)
                   (%show-for-each-row (lambda (lines) (%show-row state layout widths lines))
                                       state columns widths))))

;;; `(tabular column ...)`: like `columnar`, but each column is as wide as its widest line, or as
;;; the width that it is given.
(define (tabular . operands)
  (%show-columns
   'tabular operands
   (lambda (state layout columns widths)
     (let ((rows '())
           (widest (map (lambda (column width) (if (%show-column-size column) width 0))
                        columns widths)))
       (%show-for-each-row (lambda (lines)
                             (set! rows (cons lines rows))
                             (set! widest (map (lambda (width line)
                                                 (max width (%show-measure state line)))
                                               widest lines)))
                           state columns widths)
       (for-each (lambda (lines) (%show-row state layout widest lines)) (reverse rows))))))

;;; `(from-file path)`: the lines of a file, read one at a time.
(define (from-file path)
  (unless (string? path) (%expected 'from-file "a file name" path))
  (%show-lambda (state)
    (call-with-input-file path
      (lambda (port)
        (do ((line (read-line port) (read-line port))) ((eof-object? line))
          (%show-string state line)
          (%show-string state "\n"))))))

;;; `(line-numbers [start])`: the numbers from `start`, or from 1, each on a line, without end.
(define (line-numbers . optional-start)
  (let ((start (%optional 'line-numbers optional-start 1)))
    (unless (integer? start) (%expected 'line-numbers "an integer" start))
    (joined/range (lambda (count) (%show:each (%show:numeric count) "\n")) start)))
