;; SRFI 19: reading a date by a template. Each procedure takes a port on the rest of the text.

(define (%date-mismatch port what)
  (let ((rest (read-string 20 port)))
    (if (eof-object? rest)
        (%error 'string->date (string-append "expected " what ", but the text ends"))
        (%error 'string->date (string-append "expected " what ", but found") rest))))

;; The longest run, of at most `most` characters, that satisfy `wanted?`.
(define (%date-run port wanted? most)
  (let next ((run '()) (left most))
    (let ((character (peek-char port)))
      (if (and (char? character) (positive? left) (wanted? character))
          (next (cons (read-char port) run) (- left 1))
          (list->string (reverse run))))))

(define (%date-takes? port character)
  (and (eqv? (peek-char port) character) (read-char port)))

(define (%date-digit? character) (char<=? #\0 character #\9))

(define (%date-skip-to port wanted?)
  (%date-run port (lambda (character) (not (wanted? character))) +inf.0))

(define (%date-digits port most)
  (let ((digits (%date-run port %date-digit? most)))
    (if (string=? digits "") (%date-mismatch port "a digit") digits)))

(define (%date-number port most)
  (%date-skip-to port %date-digit?)
  (string->number (%date-digits port most)))

(define (%date-blank-padded port)
  (string->number (%date-digits port (if (%date-takes? port #\space) 1 2))))

;; Digits that follow a decimal point, as nanoseconds.
(define (%date-nanoseconds port)
  (let ((digits (%date-digits port +inf.0)))
    (quotient (* (string->number digits) %nanoseconds-per-second)
              (expt 10 (string-length digits)))))

;; The index of the name that comes next, whole or cut to three letters.
(define (%date-name port names whole? what)
  (%date-skip-to port char-alphabetic?)
  (let ((word (%date-run port char-alphabetic? (if whole? +inf.0 3))))
    (let next ((index 0))
      (cond ((= index (vector-length names)) (%expected 'string->date what word))
            ((let ((name (vector-ref names index)))
               (string-ci=? word (if whole? name (substring name 0 3))))
             index)
            (else (next (+ index 1)))))))

(define (%date-zone port)
  (define (seconds)
    (let ((hours (string->number (%date-digits port 2))))
      (%date-takes? port #\:)
      (* 60 (+ (* 60 hours) (or (string->number (%date-run port %date-digit? 2)) 0)))))
  (cond ((or (%date-takes? port #\Z) (%date-takes? port #\z)) 0)
        ((%date-takes? port #\+) (seconds))
        ((%date-takes? port #\-) (- (seconds)))
        (else (%date-mismatch port "a time zone"))))

;; The year within fifty of this one that ends with the two digits.
(define (%nearest-year digits)
  (let ((earliest (- (%date-year (current-date 0)) 49)))
    (+ earliest (modulo (- digits earliest) 100))))

;; A date without a zone is in the local one. Near a change of its offset, the first guess may be
;; on the wrong side.
(define (%local-offset date-as-utc)
  (let ((seconds (floor-quotient (%date->utc date-as-utc) %nanoseconds-per-second)))
    (%zone-offset (- seconds (%zone-offset seconds)))))

;;; `(string->date string template)`: the date that the string gives, with a year, a month and a
;;; day, or with none of them for today. By default it is at midnight in the local zone.
(define (string->date text template)
  (%checked-string-length 'string->date text)
  (let ((port (open-input-string text))
        (nanosecond 0) (second 0) (minute 0) (hour 0) (day #f) (month #f) (year #f) (offset #f))
    (define (literal character)
      (unless (%date-takes? port character)
        (%date-mismatch port (string #\" character #\"))))
    (define (directive letter)
      (case letter
        ((#\a #\A) (%date-name port %week-day-names (char=? letter #\A) "a day of the week"))
        ((#\b #\B) (set! month (+ (%date-name port %month-names (char=? letter #\B) "a month") 1)))
        ((#\d) (set! day (%date-number port 2)))
        ((#\e) (set! day (%date-blank-padded port)))
        ((#\f) (directive #\S) (when (%date-takes? port #\.) (directive #\N)))
        ((#\H) (set! hour (%date-number port 2)))
        ((#\k) (set! hour (%date-blank-padded port)))
        ((#\m) (set! month (%date-number port 2)))
        ((#\M) (set! minute (%date-number port 2)))
        ((#\N) (set! nanosecond (%date-nanoseconds port)))
        ((#\S) (set! second (%date-number port 2)))
        ((#\y) (set! year (%nearest-year (string->number (%date-digits port 2)))))
        ((#\Y) (set! year (%date-number port 4)))
        ((#\z) (set! offset (%date-zone port)))
        (else (%unknown-date-directive 'string->date letter))))
    (define (date offset)
      (%make-checked-date 'string->date nanosecond second minute hour day month year offset))
    (%walk-date-template 'string->date template literal directive)
    (unless (or year month day)
      (let ((today (current-date offset)))
        (set! year (%date-year today))
        (set! month (%date-month today))
        (set! day (%date-day today))))
    (unless (and year month day)
      (%error 'string->date "the template must give a year, a month and a day:" template))
    (date (or offset (%local-offset (date 0))))))
