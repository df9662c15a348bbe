;; SRFI 166: filling lines with words.

;; For each word, the index at which a line that starts with it ends. The lines are those with the
;; least sum of the cubes of their spare room, where the last is free. `sizes` is a vector.
(define (%show-line-ends sizes width)
  (let* ((count (vector-length sizes))
         (costs (make-vector (+ count 1) 0))
         (ends (make-vector count #f)))
    (do ((start (- count 1) (- start 1))) ((< start 0) ends)
      (let try ((end (+ start 1)) (spare (- width (vector-ref sizes start))))
        (let ((cost (if (= end count) 0 (+ (expt (max spare 0) 3) (vector-ref costs end)))))
          (when (or (= end (+ start 1)) (<= cost (vector-ref costs start)))
            (vector-set! costs start cost)
            (vector-set! ends start end))
          (when (and (< end count) (< (vector-ref sizes end) spare))
            (try (+ end 1) (- spare 1 (vector-ref sizes end)))))))))

;; A list of lines, each a list of words.
(define (%show-fill state words)
  (let* ((words (list->vector words))
         (ends (%show-line-ends (vector-map (lambda (word) (%show-measure state word)) words)
                                (%show-ref state %show:width))))
    (let next ((start 0))
      (if (= start (vector-length words))
          '()
          (let ((end (vector-ref ends start)))
            (cons (vector->list words start end) (next end)))))))

(define (%show-words state formatters)
  (let ((separator? (%show-ref state %show:word-separator?)))
    (string-tokenize (%show-capture state (each-in-list formatters))
                     (lambda (character) (not (separator? character))))))

;;; `(wrapped/list strings)`: the words, in lines that fit in `width` and are as even as can be.
(define (wrapped/list words)
  (%check-strings 'wrapped/list words)
  (%show-lambda (state) (%show-run state (joined string-join (%show-fill state words) "\n"))))

;;; `(wrapped fmt ...)`: `wrapped/list` of the words that the formatters print.
(define (wrapped . formatters)
  (%show-lambda (state) (%show-run state (wrapped/list (%show-words state formatters)))))

(define (%show-spread words)
  (%show-lambda (state)
    (let next ((words words)
               (gaps (- (length words) 1))
               (spare (- (%show-ref state %show:width)
                         (%show-measure state (string-concatenate words)))))
      (%show-string state (car words))
      (when (> gaps 0)
        (let ((gap (ceiling (/ spare gaps))))
          (%show-string state (make-string gap #\space))
          (next (cdr words) (- gaps 1) (- spare gap)))))))

;;; `(justified fmt ...)`: like `wrapped`, with spaces added so that each line but the last is
;;; `width` wide, and a newline at the end.
(define (justified . formatters)
  (%show-lambda (state)
    (let ((lines (%show-fill state (%show-words state formatters))))
      (%show-run state (joined/last %show-spread string-join lines "\n"))
      (unless (null? lines) (%show-string state "\n")))))

(define (%show-break-characters state text pass)
  (let ((size (string-length text)) (measure (%show-ref state %show:string-width)))
    (let next ((start 0) (index 0) (column (%show-ref state %show:col)))
      (if (= index size)
          (pass (substring text start))
          (let* ((end (or (%control-sequence-end text index size) (+ index 1)))
                 (reached (+ column (measure text index end))))
            (cond ((char=? (string-ref text index) #\newline) (next start end 0))
                  ((and (> reached (%show-ref state %show:width)) (< 0 column reached))
                   (pass (string-append (substring text start index) "\n"))
                   (next index index 0))
                  (else (next start end reached))))))))

;;; `(wrapped/char fmt ...)`: with a newline wherever a line would be wider than `width`.
(define (wrapped/char . formatters)
  (%show-lambda (state) (%show-filtered state formatters %show-break-characters)))
