;; SRFI 19: conversions among times, dates and Julian days. All go by way of a count of nanoseconds.

;; The start of 1970 as a Julian day, and as a modified one.
(define %julian-epoch 4881175/2)
(define %modified-julian-epoch 40587)

(define (%time->utc who type time)
  (let ((count (%time->count who type time)))
    (if (eq? type time-utc) count (%tai->utc count))))

(define (%utc->time type count)
  (%count->time type (if (eq? type time-utc) count (%utc->tai count))))

(define (%convert-time who from to time)
  (if (or (eq? from time-utc) (eq? to time-utc))
      (%utc->time to (%time->utc who from time))
      (%count->time to (%time->count who from time))))

(define (%day->utc who epoch day)
  (unless (and (real? day) (finite? day)) (%expected who "a finite real number" day))
  (round (* (- (exact day) epoch) %nanoseconds-per-day)))

(define (%utc->day epoch count) (+ epoch (/ count %nanoseconds-per-day)))

(define (%time->date who type time optional-offset)
  (let ((count (%time->utc who type time)))
    (if (and (not (eq? type time-utc)) (%in-leap-second? (%time->count who type time)))
        (%leap-date (%utc->date who (- count %nanoseconds-per-second) optional-offset))
        (%utc->date who count optional-offset))))

(define (%date->time who type date)
  (let ((count (%date->utc (%checked-date who date)))
        (leap (if (= (%date-second date) 60) %nanoseconds-per-second 0)))
    (%count->time type (if (eq? type time-utc) count (+ (%utc->tai (- count leap)) leap)))))

;;; `(current-date [zone-offset])`: the date now, by default in the local zone.
(define (current-date . offset) (%utc->date 'current-date (%clock 'utc) offset))

;;; `(current-julian-day)`: the Julian day now, as an exact number.
(define (current-julian-day) (%utc->day %julian-epoch (%clock 'utc)))

;;; `(current-modified-julian-day)`: the modified Julian day now, as an exact number.
(define (current-modified-julian-day) (%utc->day %modified-julian-epoch (%clock 'utc)))

;;; `(date->time-utc date)`: the UTC time.
(define (date->time-utc date) (%date->time 'date->time-utc time-utc date))

;;; `(date->time-tai date)`: the TAI time.
(define (date->time-tai date) (%date->time 'date->time-tai time-tai date))

;;; `(date->time-monotonic date)`: the monotonic time.
(define (date->time-monotonic date) (%date->time 'date->time-monotonic time-monotonic date))

;;; `(date->julian-day date)`: the Julian day, as an exact number.
(define (date->julian-day date)
  (%utc->day %julian-epoch (%date->utc (%checked-date 'date->julian-day date))))

;;; `(date->modified-julian-day date)`: the modified Julian day, as an exact number.
(define (date->modified-julian-day date)
  (%utc->day %modified-julian-epoch (%date->utc (%checked-date 'date->modified-julian-day date))))

;;; `(julian-day->date day [zone-offset])`: the date, by default in the local zone.
(define (julian-day->date day . offset)
  (let ((who 'julian-day->date))
    (%utc->date who (%day->utc who %julian-epoch day) offset)))

;;; `(julian-day->time-utc day)`: the UTC time.
(define (julian-day->time-utc day)
  (%utc->time time-utc (%day->utc 'julian-day->time-utc %julian-epoch day)))

;;; `(julian-day->time-tai day)`: the TAI time.
(define (julian-day->time-tai day)
  (%utc->time time-tai (%day->utc 'julian-day->time-tai %julian-epoch day)))

;;; `(julian-day->time-monotonic day)`: the monotonic time.
(define (julian-day->time-monotonic day)
  (%utc->time time-monotonic (%day->utc 'julian-day->time-monotonic %julian-epoch day)))

;;; `(modified-julian-day->date day [zone-offset])`: the date, by default in the local zone.
(define (modified-julian-day->date day . offset)
  (let ((who 'modified-julian-day->date))
    (%utc->date who (%day->utc who %modified-julian-epoch day) offset)))

;;; `(modified-julian-day->time-utc day)`: the UTC time.
(define (modified-julian-day->time-utc day)
  (%utc->time time-utc (%day->utc 'modified-julian-day->time-utc %modified-julian-epoch day)))

;;; `(modified-julian-day->time-tai day)`: the TAI time.
(define (modified-julian-day->time-tai day)
  (%utc->time time-tai (%day->utc 'modified-julian-day->time-tai %modified-julian-epoch day)))

;;; `(modified-julian-day->time-monotonic day)`: the monotonic time.
(define (modified-julian-day->time-monotonic day)
  (%utc->time time-monotonic
              (%day->utc 'modified-julian-day->time-monotonic %modified-julian-epoch day)))

;;; `(time-utc->date time [zone-offset])`: the date, by default in the local zone.
(define (time-utc->date time . offset) (%time->date 'time-utc->date time-utc time offset))

;;; `(time-utc->julian-day time)`: the Julian day, as an exact number.
(define (time-utc->julian-day time)
  (%utc->day %julian-epoch (%time->utc 'time-utc->julian-day time-utc time)))

;;; `(time-utc->modified-julian-day time)`: the modified Julian day, as an exact number.
(define (time-utc->modified-julian-day time)
  (%utc->day %modified-julian-epoch (%time->utc 'time-utc->modified-julian-day time-utc time)))

;;; `(time-utc->time-tai time)`: a new TAI time.
(define (time-utc->time-tai time) (%convert-time 'time-utc->time-tai time-utc time-tai time))

;;; `(time-utc->time-tai! time)`: `time`, changed into a TAI time.
(define (time-utc->time-tai! time)
  (%overwrite-time! time (%convert-time 'time-utc->time-tai! time-utc time-tai time)))

;;; `(time-utc->time-monotonic time)`: a new monotonic time.
(define (time-utc->time-monotonic time)
  (%convert-time 'time-utc->time-monotonic time-utc time-monotonic time))

;;; `(time-utc->time-monotonic! time)`: `time`, changed into a monotonic time.
(define (time-utc->time-monotonic! time)
  (%overwrite-time! time (%convert-time 'time-utc->time-monotonic! time-utc time-monotonic time)))

;;; `(time-tai->date time [zone-offset])`: the date, by default in the local zone.
(define (time-tai->date time . offset) (%time->date 'time-tai->date time-tai time offset))

;;; `(time-tai->julian-day time)`: the Julian day, as an exact number.
(define (time-tai->julian-day time)
  (%utc->day %julian-epoch (%time->utc 'time-tai->julian-day time-tai time)))

;;; `(time-tai->modified-julian-day time)`: the modified Julian day, as an exact number.
(define (time-tai->modified-julian-day time)
  (%utc->day %modified-julian-epoch (%time->utc 'time-tai->modified-julian-day time-tai time)))

;;; `(time-tai->time-utc time)`: a new UTC time.
(define (time-tai->time-utc time) (%convert-time 'time-tai->time-utc time-tai time-utc time))

;;; `(time-tai->time-utc! time)`: `time`, changed into a UTC time.
(define (time-tai->time-utc! time)
  (%overwrite-time! time (%convert-time 'time-tai->time-utc! time-tai time-utc time)))

;;; `(time-tai->time-monotonic time)`: a new monotonic time.
(define (time-tai->time-monotonic time)
  (%convert-time 'time-tai->time-monotonic time-tai time-monotonic time))

;;; `(time-tai->time-monotonic! time)`: `time`, changed into a monotonic time.
(define (time-tai->time-monotonic! time)
  (%overwrite-time! time (%convert-time 'time-tai->time-monotonic! time-tai time-monotonic time)))

;;; `(time-monotonic->date time [zone-offset])`: the date, by default in the local zone.
(define (time-monotonic->date time . offset)
  (%time->date 'time-monotonic->date time-monotonic time offset))

;;; `(time-monotonic->julian-day time)`: the Julian day, as an exact number.
(define (time-monotonic->julian-day time)
  (%utc->day %julian-epoch (%time->utc 'time-monotonic->julian-day time-monotonic time)))

;;; `(time-monotonic->modified-julian-day time)`: the modified Julian day, as an exact number.
(define (time-monotonic->modified-julian-day time)
  (%utc->day %modified-julian-epoch
             (%time->utc 'time-monotonic->modified-julian-day time-monotonic time)))

;;; `(time-monotonic->time-utc time)`: a new UTC time.
(define (time-monotonic->time-utc time)
  (%convert-time 'time-monotonic->time-utc time-monotonic time-utc time))

;;; `(time-monotonic->time-utc! time)`: `time`, changed into a UTC time.
(define (time-monotonic->time-utc! time)
  (%overwrite-time! time (%convert-time 'time-monotonic->time-utc! time-monotonic time-utc time)))

;;; `(time-monotonic->time-tai time)`: a new TAI time.
(define (time-monotonic->time-tai time)
  (%convert-time 'time-monotonic->time-tai time-monotonic time-tai time))

;;; `(time-monotonic->time-tai! time)`: `time`, changed into a TAI time.
(define (time-monotonic->time-tai! time)
  (%overwrite-time! time (%convert-time 'time-monotonic->time-tai! time-monotonic time-tai time)))
