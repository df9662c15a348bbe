;; SRFI 19: points in time and durations. Arithmetic is done on exact counts of nanoseconds.

;;; `time-utc`: the type of a time that counts from 1970 and leaves out leap seconds.
(define time-utc 'time-utc)

;;; `time-tai`: the type of a time that counts from 1970 with leap seconds.
(define time-tai 'time-tai)

;;; `time-monotonic`: the type of a time by a clock that never goes back. It starts equal to TAI.
(define time-monotonic 'time-monotonic)

;;; `time-process`: the type of the processor time that this process has used.
(define time-process 'time-process)

;;; `time-thread`: the type of the processor time that this thread has used.
(define time-thread 'time-thread)

;;; `time-duration`: the type of the difference between two times.
(define time-duration 'time-duration)

(define %nanoseconds-per-second 1000000000)

(define-record-type %time
  (%make-time type nanosecond second)
  %time?
  (type %time-type %set-time-type!)
  (nanosecond %time-nanosecond %set-time-nanosecond!)
  (second %time-second %set-time-second!))

(define (%checked-time who object)
  (if (%time? object) object (%expected who "a time" object)))

(define (%checked-time-type who object)
  (if (memq object '(time-utc time-tai time-monotonic time-process time-thread time-duration))
      object
      (%expected who "a type of time" object)))

(define (%checked-time-part who object)
  (if (exact-integer? object) object (%expected who "an exact integer" object)))

;; All the nanoseconds of a time, which must be of that type.
(define (%time->count who type time)
  (unless (and (%time? time) (eq? (%time-type time) type))
    (%expected who (string-append "a time of type " (symbol->string type)) time))
  (+ (* (%time-second time) %nanoseconds-per-second) (%time-nanosecond time)))

(define (%count->time type count)
  (%make-time type
              (floor-remainder count %nanoseconds-per-second)
              (floor-quotient count %nanoseconds-per-second)))

(define (%overwrite-time! target source)
  (%set-time-type! target (%time-type source))
  (%set-time-nanosecond! target (%time-nanosecond source))
  (%set-time-second! target (%time-second source))
  target)

;;; `(make-time type nanosecond second)`: a new time.
(define (make-time type nanosecond second)
  (%make-time (%checked-time-type 'make-time type)
              (%checked-time-part 'make-time nanosecond)
              (%checked-time-part 'make-time second)))

;;; `(time? obj)`: whether `obj` is a time.
(define (time? object) (%time? object))

;;; `(time-type time)`: its type, such as `time-utc`.
(define (time-type time) (%time-type (%checked-time 'time-type time)))

;;; `(time-nanosecond time)`: the nanoseconds that it has beyond its seconds.
(define (time-nanosecond time) (%time-nanosecond (%checked-time 'time-nanosecond time)))

;;; `(time-second time)`: its whole seconds.
(define (time-second time) (%time-second (%checked-time 'time-second time)))

;;; `(set-time-type! time type)`: changes its type, and converts nothing.
(define (set-time-type! time type)
  (%set-time-type! (%checked-time 'set-time-type! time) (%checked-time-type 'set-time-type! type)))

;;; `(set-time-nanosecond! time nanosecond)`: changes its nanoseconds.
(define (set-time-nanosecond! time nanosecond)
  (%set-time-nanosecond! (%checked-time 'set-time-nanosecond! time)
                         (%checked-time-part 'set-time-nanosecond! nanosecond)))

;;; `(set-time-second! time second)`: changes its seconds.
(define (set-time-second! time second)
  (%set-time-second! (%checked-time 'set-time-second! time)
                     (%checked-time-part 'set-time-second! second)))

;;; `(copy-time time)`: a new time that is equal to it.
(define (copy-time time)
  (%overwrite-time! (%make-time #f #f #f) (%checked-time 'copy-time time)))

(define (%checked-clock who optional-type)
  (let ((type (%checked-time-type who (%optional who optional-type time-utc))))
    (if (eq? type time-duration) (%error who "no clock gives a time of type" type) type)))

;;; `(current-time [type])`: the time now, by default of type `time-utc`.
(define (current-time . optional-type)
  (let ((type (%checked-clock 'current-time optional-type)))
    (%count->time type
                  (case type
                    ((time-utc) (%clock 'utc))
                    ((time-tai) (%utc->tai (%clock 'utc)))
                    ((time-monotonic) (%utc->tai (%clock 'monotonic)))
                    ((time-process) (%clock 'process))
                    (else (%clock 'thread))))))

;;; `(time-resolution [type])`: 1, since each clock is read in nanoseconds.
(define (time-resolution . optional-type)
  (%checked-clock 'time-resolution optional-type)
  1)

;; The nanoseconds from `earlier` to `later`, which must be of one type.
(define (%time-minus who later earlier)
  (let ((type (%time-type (%checked-time who later))))
    (- (%time->count who type later) (%time->count who type earlier))))

;;; `(time=? time1 time2)`: whether two times of one type are equal.
(define (time=? left right) (= (%time-minus 'time=? left right) 0))

;;; `(time<? time1 time2)`: whether `time1` is earlier, or shorter.
(define (time<? left right) (< (%time-minus 'time<? left right) 0))

;;; `(time<=? time1 time2)`: whether `time1` is not later.
(define (time<=? left right) (<= (%time-minus 'time<=? left right) 0))

;;; `(time>? time1 time2)`: whether `time1` is later, or longer.
(define (time>? left right) (> (%time-minus 'time>? left right) 0))

;;; `(time>=? time1 time2)`: whether `time1` is not earlier.
(define (time>=? left right) (>= (%time-minus 'time>=? left right) 0))

;;; `(time-difference time1 time2)`: the duration from `time2` to `time1`.
(define (time-difference later earlier)
  (%count->time time-duration (%time-minus 'time-difference later earlier)))

;;; `(time-difference! time1 time2)`: like `time-difference`, but the result is `time1` changed.
(define (time-difference! later earlier)
  (%overwrite-time! later
                    (%count->time time-duration (%time-minus 'time-difference! later earlier))))

(define (%shift-time who combine time duration)
  (let ((type (%time-type (%checked-time who time))))
    (%count->time type
                  (combine (%time->count who type time)
                           (%time->count who time-duration duration)))))

;;; `(add-duration time duration)`: the time that is so much later.
(define (add-duration time duration) (%shift-time 'add-duration + time duration))

;;; `(add-duration! time duration)`: like `add-duration`, but the result is `time` changed.
(define (add-duration! time duration)
  (%overwrite-time! time (%shift-time 'add-duration! + time duration)))

;;; `(subtract-duration time duration)`: the time that is so much earlier.
(define (subtract-duration time duration) (%shift-time 'subtract-duration - time duration))

;;; `(subtract-duration! time duration)`: like `subtract-duration`, but the result is `time`
;;; changed.
(define (subtract-duration! time duration)
  (%overwrite-time! time (%shift-time 'subtract-duration! - time duration)))
