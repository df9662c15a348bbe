;; The constants and small procedures that textbook programs take for granted.

;;; `true`: `#t`.
(define true #t)

;;; `false`: `#f`.
(define false #f)

;;; `nil`: the empty list.
(define nil '())

;;; `(void obj ...)`: returns no useful value.
(define (void . ignored) (if #f #f))

;;; `(identity obj)`: `obj`.
(define (identity object) object)

;;; `(1+ z)`: `z` plus one.
(define (1+ number)
  (if (number? number) (+ number 1) (%expected '1+ "a number" number)))

;;; `(inc z)`: `z` plus one.
(define (inc number)
  (if (number? number) (+ number 1) (%expected 'inc "a number" number)))

;;; `(add1 z)`: `z` plus one.
(define (add1 number)
  (if (number? number) (+ number 1) (%expected 'add1 "a number" number)))

;;; `(-1+ z)`: `z` minus one.
(define (-1+ number)
  (if (number? number) (- number 1) (%expected '-1+ "a number" number)))

;;; `(dec z)`: `z` minus one.
(define (dec number)
  (if (number? number) (- number 1) (%expected 'dec "a number" number)))

;;; `(sub1 z)`: `z` minus one.
(define (sub1 number)
  (if (number? number) (- number 1) (%expected 'sub1 "a number" number)))

;;; `(cube z)`: `z` to the third power.
(define (cube number)
  (if (number? number) (* number number number) (%expected 'cube "a number" number)))

;;; `(random limit)`: a number from 0 up to, but without, `limit`; a float if `limit` is one.
(define (random limit) (%random (%random-source-state default-random-source) limit))

;;; `(runtime)`: seconds since a fixed moment of this run, as a float.
(define (runtime) (/ (inexact (current-jiffy)) (jiffies-per-second)))

;;; `(real-time-clock)`: milliseconds since a fixed moment of this run, as an exact integer.
(define (real-time-clock) (quotient (* (current-jiffy) 1000) (jiffies-per-second)))

;;; `user-initial-environment`: the interaction environment.
(define user-initial-environment %interaction-environment)

;;; `system-global-environment`: the interaction environment.
(define system-global-environment %interaction-environment)

(define (%symbol-name who object)
  (if (symbol? object) (symbol->string object) (%expected who "a symbol" object)))

;;; `(symbol<? symbol1 symbol2)`: whether the first name comes before the second.
(define (symbol<? left right)
  (string<? (%symbol-name 'symbol<? left) (%symbol-name 'symbol<? right)))

;;; `(symbol-append symbol ...)`: the symbol whose name is these names, appended.
(define (symbol-append . symbols)
  (string->symbol (apply string-append
                         (map (lambda (name) (%symbol-name 'symbol-append name)) symbols))))

;;; `(gensym [prefix])`: a new symbol that differs from every other.
(define (gensym . optional-prefix)
  (let ((prefix (%optional 'gensym optional-prefix "g")))
    (%gensym (if (string? prefix) prefix (%symbol-name 'gensym prefix)))))
