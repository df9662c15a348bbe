;; SRFI 166: text as a terminal shows it, where a character takes up to two columns and a control
;; sequence takes none.

;; The index after the ANSI control sequence that starts at `index`, if one does.
(define (%control-sequence-end text index end)
  (and (char=? (string-ref text index) #\escape)
       (< (+ index 1) end)
       (char=? (string-ref text (+ index 1)) #\[)
       (let ((last (string-skip text (lambda (one) (char<=? #\space one #\?)) (+ index 2) end)))
         (and last (char<=? #\@ (string-ref text last) #\~) (+ last 1)))))

;; The index at which the width would pass `limit`, unless that is #f, and the width up to there.
(define (%terminal-advance text start end limit wide?)
  (let next ((index start) (width 0))
    (cond ((= index end) (values index width))
          ((%control-sequence-end text index end) => (lambda (after) (next after width)))
          (else (let ((wider (+ width (%char-width (string-ref text index) wide?))))
                  (if (and limit (> wider limit))
                      (values index width)
                      (next (+ index 1) wider)))))))

(define (%terminal-width text start end wide?)
  (let-values (((index width) (%terminal-advance text start end #f wide?))) width))

;;; `(string-terminal-width string [start [end]])`: the columns that it takes in a terminal.
(define string-terminal-width
  (%range-lambda (text) ('string-terminal-width %checked-string-length text start end)
    (%terminal-width text start end #f)))

;;; `(string-terminal-width/wide string [start [end]])`: the same where characters of ambiguous
;;; width are wide.
(define string-terminal-width/wide
  (%range-lambda (text) ('string-terminal-width/wide %checked-string-length text start end)
    (%terminal-width text start end #t)))

(define (%terminal-substring who text from to wide?)
  (define (index-at limit)
    (unless (exact-integer? limit) (%expected who "an exact integer" limit))
    (let-values (((index width)
                  (%terminal-advance text 0 (%checked-string-length who text) limit wide?)))
      (if (< limit 0) 0 index)))
  (let ((start (index-at from))) (substring text start (max start (index-at to)))))

;;; `(substring-terminal-width string from to)`: the part between those columns. If `from` is
;;; negative, it includes what takes no room at the start.
(define (substring-terminal-width text from to)
  (%terminal-substring 'substring-terminal-width text from to #f))

;;; `(substring-terminal-width/wide string from to)`: the same where characters of ambiguous width
;;; are wide.
(define (substring-terminal-width/wide text from to)
  (%terminal-substring 'substring-terminal-width/wide text from to #t))

;; `text` with `convert` applied to the parts between its control sequences.
(define (%map-between-controls convert text)
  (let ((size (string-length text)))
    (let next ((start 0) (from 0) (pieces '()))
      (let* ((escape (string-index text #\escape from))
             (after (and escape (%control-sequence-end text escape size))))
        (cond (after (next after after (cons* (substring text escape after)
                                              (convert (substring text start escape))
                                              pieces)))
              (escape (next start (+ escape 1) pieces))
              (else (string-concatenate-reverse pieces (convert (substring text start)))))))))

(define %direction-marks
  (%char-set-of
   "\x61c;\x200e;\x200f;\x202a;\x202b;\x202c;\x202d;\x202e;\x2066;\x2067;\x2068;\x2069;"))

;;; `(substring-terminal-preserve string)`: only its control sequences and its marks of direction,
;;; which affect the text after them.
(define (substring-terminal-preserve text)
  (%checked-string-length 'substring-terminal-preserve text)
  (%map-between-controls (lambda (part) (string-filter %direction-marks part)) text))

;;; `(terminal-aware fmt ...)`: the formatters, with widths as they are in a terminal.
(define (terminal-aware . formatters)
  (%show:fn ((wide? %show:ambiguous-is-wide?))
    (%show:with ((%show:string-width (if wide? string-terminal-width/wide string-terminal-width))
                 (%show:substring/width
                  (if wide? substring-terminal-width/wide substring-terminal-width))
                 (%show:substring/preserve substring-terminal-preserve))
      (each-in-list formatters))))

(define (%show-recased convert formatters)
  (%show-lambda (state)
    (%show-filtered state formatters
                    (lambda (inner text pass) (pass (%map-between-controls convert text))))))

;;; `(upcased fmt ...)`: in upper case.
(define (upcased . formatters) (%show-recased string-upcase formatters))

;;; `(downcased fmt ...)`: in lower case.
(define (downcased . formatters) (%show-recased string-downcase formatters))
