;; SRFI 19: dates, in the Gregorian calendar carried back without end.

(define %nanoseconds-per-day (* 86400 %nanoseconds-per-second))

(define (%leap-year? year)
  (and (zero? (modulo year 4))
       (or (positive? (modulo year 100)) (zero? (modulo year 400)))))

;; `month` may be 13, for the whole year.
(define (%days-before-month year month)
  (+ (vector-ref '#(0 31 59 90 120 151 181 212 243 273 304 334 365) (- month 1))
     (if (and (> month 2) (%leap-year? year)) 1 0)))

;; The days from the start of 1970.
(define (%civil->days year month day)
  (define (days-through year)
    (+ (* 365 year)
       (- (floor-quotient year 4) (floor-quotient year 100))
       (floor-quotient year 400)))
  (+ (days-through (- year 1)) (- (days-through 1969)) (%days-before-month year month) (- day 1)))

;; The year, month and day. The search starts just above the year that an average length gives.
(define (%days->civil days)
  (let next ((year (+ 1971 (floor-quotient (* days 400) 146097))) (month 12))
    (cond ((< days (%civil->days year 1 1)) (next (- year 1) 12))
          ((< days (%civil->days year month 1)) (next year (- month 1)))
          (else (values year month (+ (- days (%civil->days year month 1)) 1))))))

(define-record-type %date
  (%make-date nanosecond second minute hour day month year zone-offset)
  %date?
  (nanosecond %date-nanosecond)
  (second %date-second)
  (minute %date-minute)
  (hour %date-hour)
  (day %date-day)
  (month %date-month)
  (year %date-year)
  (zone-offset %date-zone-offset))

(define (%checked-date who object)
  (if (%date? object) object (%expected who "a date" object)))

(define (%checked-date-part who what object lowest highest)
  (if (and (exact-integer? object) (<= lowest object highest))
      object
      (%expected who
                 (string-append what " from " (number->string lowest)
                                " to " (number->string highest))
                 object)))

(define (%checked-zone-offset who object)
  (%checked-date-part who "a zone offset" object -86400 86400))

(define (%make-checked-date who nanosecond second minute hour day month year offset)
  (%checked-time-part who year)
  (%checked-date-part who "a month" month 1 12)
  (%make-date (%checked-date-part who "a nanosecond" nanosecond 0 (- %nanoseconds-per-second 1))
              (%checked-date-part who "a second" second 0 60)
              (%checked-date-part who "a minute" minute 0 59)
              (%checked-date-part who "an hour" hour 0 23)
              (%checked-date-part who "a day" day 1
                                  (- (%days-before-month year (+ month 1))
                                     (%days-before-month year month)))
              month
              year
              (%checked-zone-offset who offset)))

;;; `(make-date nanosecond second minute hour day month year zone-offset)`: a date, which must
;;; exist.
(define (make-date nanosecond second minute hour day month year offset)
  (%make-checked-date 'make-date nanosecond second minute hour day month year offset))

;;; `(date? obj)`: whether `obj` is a date.
(define (date? object) (%date? object))

;;; `(date-nanosecond date)`: its nanosecond.
(define (date-nanosecond date) (%date-nanosecond (%checked-date 'date-nanosecond date)))

;;; `(date-second date)`: its second, which is 60 in a leap second.
(define (date-second date) (%date-second (%checked-date 'date-second date)))

;;; `(date-minute date)`: its minute.
(define (date-minute date) (%date-minute (%checked-date 'date-minute date)))

;;; `(date-hour date)`: its hour, from 0 to 23.
(define (date-hour date) (%date-hour (%checked-date 'date-hour date)))

;;; `(date-day date)`: its day of the month.
(define (date-day date) (%date-day (%checked-date 'date-day date)))

;;; `(date-month date)`: its month, from 1 for January.
(define (date-month date) (%date-month (%checked-date 'date-month date)))

;;; `(date-year date)`: its year; the year before 1 is 0.
(define (date-year date) (%date-year (%checked-date 'date-year date)))

;;; `(date-zone-offset date)`: the seconds by which its zone is east of Greenwich.
(define (date-zone-offset date) (%date-zone-offset (%checked-date 'date-zone-offset date)))

(define (%date-days date) (%civil->days (%date-year date) (%date-month date) (%date-day date)))

(define (%date-year-day date)
  (+ (%days-before-month (%date-year date) (%date-month date)) (%date-day date)))

;; The first day of 1970 was a Thursday.
(define (%date-week-day date) (modulo (+ (%date-days date) 4) 7))

(define (%days-into-week date first-day) (modulo (- (%date-week-day date) first-day) 7))

(define (%date-week-number date first-day)
  (quotient (+ (%date-year-day date) 6 (- (%days-into-week date first-day))) 7))

;; A week of ISO 8601 belongs to the year that has its Thursday.
(define (%date-iso-week date)
  (let ((thursday (+ (%date-days date) (- (%days-into-week date 1)) 3)))
    (let-values (((year month day) (%days->civil thursday)))
      (+ (quotient (- thursday (%civil->days year 1 1)) 7) 1))))

;;; `(date-year-day date)`: its day of the year, from 1.
(define (date-year-day date) (%date-year-day (%checked-date 'date-year-day date)))

;;; `(date-week-day date)`: its day of the week, from 0 for Sunday.
(define (date-week-day date) (%date-week-day (%checked-date 'date-week-day date)))

;;; `(date-week-number date first-day)`: its week of the year, where weeks start on `first-day`,
;;; which is 0 for Sunday. The days before the first whole week are in week 0.
(define (date-week-number date first-day)
  (%date-week-number (%checked-date 'date-week-number date)
                     (%checked-date-part 'date-week-number "a day of the week" first-day 0 6)))

;; The nanoseconds of UTC since 1970.
(define (%date->utc date)
  (let* ((hours (+ (* 24 (%date-days date)) (%date-hour date)))
         (seconds (+ (* 60 (+ (* 60 hours) (%date-minute date))) (%date-second date))))
    (+ (* (- seconds (%date-zone-offset date)) %nanoseconds-per-second) (%date-nanosecond date))))

;; Without an offset, it takes the one that the local zone has at that time.
(define (%utc->date who count optional-offset)
  (let*-values (((seconds nanosecond) (floor/ count %nanoseconds-per-second))
                ((offset) (or (%optional who optional-offset #f) (%zone-offset seconds)))
                ((minutes second) (floor/ (+ seconds (%checked-zone-offset who offset)) 60))
                ((hours minute) (floor/ minutes 60))
                ((days hour) (floor/ hours 24))
                ((year month day) (%days->civil days)))
    (%make-date nanosecond second minute hour day month year offset)))

;; The leap second that follows `date`.
(define (%leap-date date)
  (%make-date (%date-nanosecond date) (+ (%date-second date) 1) (%date-minute date)
              (%date-hour date) (%date-day date) (%date-month date) (%date-year date)
              (%date-zone-offset date)))
