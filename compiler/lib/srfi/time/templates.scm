;; SRFI 19: dates as text. Names are in English.

(define %week-day-names '#("Sunday" "Monday" "Tuesday" "Wednesday" "Thursday" "Friday" "Saturday"))

(define %month-names
  '#("January" "February" "March" "April" "May" "June" "July" "August" "September" "October"
     "November" "December"))

;; Calls `(literal character)` or `(directive letter)` for each part of a template. A directive that
;; stands for several others is replaced by them.
(define (%walk-date-template who template literal directive)
  (define size (%checked-string-length who template))
  (define (expansion letter)
    (case letter
      ((#\c) "~a ~b ~d ~H:~M:~S~z ~Y")
      ((#\D #\x) "~m/~d/~y")
      ((#\h) "~b")
      ((#\n) "\n")
      ((#\r) "~I:~M:~S ~p")
      ((#\t) "\t")
      ((#\T #\X #\3) "~H:~M:~S")
      ((#\1) "~Y-~m-~d")
      ((#\2) "~3~z")
      ((#\4) "~1T~2")
      ((#\5) "~1T~3")
      (else #f)))
  (let next ((index 0))
    (cond ((= index size))
          ((not (char=? (string-ref template index) #\~))
           (literal (string-ref template index))
           (next (+ index 1)))
          ((= (+ index 1) size) (%error who "the template ends with a lone ~:" template))
          (else
           (let ((letter (string-ref template (+ index 1))))
             (cond ((char=? letter #\~) (literal letter))
                   ((expansion letter)
                    => (lambda (parts) (%walk-date-template who parts literal directive)))
                   (else (directive letter))))
           (next (+ index 2))))))

(define (%unknown-date-directive who letter)
  (%error who "the template has an unknown directive:" (string #\~ letter)))

(define (%padded-number number width filler)
  (let* ((digits (number->string (abs number)))
         (padding (make-string (max 0 (- width (string-length digits))) filler)))
    (string-append (if (negative? number) "-" "") padding digits)))

(define (%date-fraction nanosecond)
  (let trim ((rest nanosecond) (width 9))
    (if (and (> width 1) (zero? (remainder rest 10)))
        (trim (quotient rest 10) (- width 1))
        (%padded-number rest width #\0))))

(define (%zone-offset->string offset)
  (let-values (((hours minutes) (floor/ (quotient (abs offset) 60) 60)))
    (if (zero? offset)
        "Z"
        (string-append (if (negative? offset) "-" "+")
                       (%padded-number (+ (* 100 hours) minutes) 4 #\0)))))

(define (%date-field->string date letter)
  (define (zeros number width) (%padded-number number width #\0))
  (define (blanks number) (%padded-number number 2 #\space))
  (define (week-day) (vector-ref %week-day-names (%date-week-day date)))
  (define (month) (vector-ref %month-names (- (%date-month date) 1)))
  (define (hour-of-12) (+ (modulo (- (%date-hour date) 1) 12) 1))
  (case letter
    ((#\a) (substring (week-day) 0 3))
    ((#\A) (week-day))
    ((#\b) (substring (month) 0 3))
    ((#\B) (month))
    ((#\d) (zeros (%date-day date) 2))
    ((#\e) (blanks (%date-day date)))
    ((#\f)
     (string-append (zeros (%date-second date) 2) "." (%date-fraction (%date-nanosecond date))))
    ((#\H) (zeros (%date-hour date) 2))
    ((#\I) (zeros (hour-of-12) 2))
    ((#\j) (zeros (%date-year-day date) 3))
    ((#\k) (blanks (%date-hour date)))
    ((#\l) (blanks (hour-of-12)))
    ((#\m) (zeros (%date-month date) 2))
    ((#\M) (zeros (%date-minute date) 2))
    ((#\N) (zeros (%date-nanosecond date) 9))
    ((#\p) (if (< (%date-hour date) 12) "AM" "PM"))
    ((#\s) (number->string (floor-quotient (%date->utc date) %nanoseconds-per-second)))
    ((#\S) (zeros (%date-second date) 2))
    ((#\U) (zeros (%date-week-number date 0) 2))
    ((#\V) (zeros (%date-iso-week date) 2))
    ((#\w) (number->string (%date-week-day date)))
    ((#\W) (zeros (%date-week-number date 1) 2))
    ((#\y) (zeros (modulo (%date-year date) 100) 2))
    ((#\Y) (zeros (%date-year date) 4))
    ((#\z) (%zone-offset->string (%date-zone-offset date)))
    (else (%unknown-date-directive 'date->string letter))))

;;; `(date->string date [template])`: the template, by default `"~c"`, with each directive such as
;;; `~Y`, `~m` or `~4` replaced by that part of the date.
(define (date->string date . template)
  (let ((port (open-output-string)))
    (%checked-date 'date->string date)
    (%walk-date-template 'date->string
                         (%optional 'date->string template "~c")
                         (lambda (character) (write-char character port))
                         (lambda (letter) (write-string (%date-field->string date letter) port)))
    (get-output-string port)))
