;; UTC and TAI, each as a count of nanoseconds since 1970.

;; When TAI has stepped further ahead of UTC, the latest first. Before 1972 the two are taken as
;; equal.
(define %leap-steps
  (map (lambda (month) (* (%civil->days (car month) (cadr month) 1) %nanoseconds-per-day))
       '((2017 1) (2015 7) (2012 7) (2009 1) (2006 1) (1999 1) (1997 7) (1996 1) (1994 7) (1993 7)
         (1992 7) (1991 1) (1990 1) (1988 1) (1985 7) (1983 7) (1982 7) (1981 7) (1980 1) (1979 1)
         (1978 1) (1977 1) (1976 1) (1975 1) (1974 1) (1973 1) (1972 7) (1972 1))))

;; How far TAI is ahead after the latest step for which `(reached? step lead)` holds.
(define (%tai-lead reached?)
  (let next ((steps %leap-steps) (lead (* 37 %nanoseconds-per-second)))
    (cond ((null? steps) 0)
          ((reached? (car steps) lead) lead)
          (else (next (cdr steps) (- lead %nanoseconds-per-second))))))

(define (%utc->tai count)
  (+ count (%tai-lead (lambda (step lead) (>= count step)))))

;; A leap second becomes the second that follows it.
(define (%tai->utc count)
  (- count (%tai-lead (lambda (step lead) (>= count (+ step lead))))))

(define (%in-leap-second? tai)
  (= (%utc->tai (%tai->utc tai)) (+ tai %nanoseconds-per-second)))
