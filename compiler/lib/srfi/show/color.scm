;; SRFI 166: colours and styles, as ANSI control sequences. Each attribute is a state variable with
;; the code that is in force, so that the end of a nested style can go back to it.

(define %show-foreground (make-state-variable "foreground" "39"))

(define %show-background (make-state-variable "background" "49"))

(define %show-weight (make-state-variable "weight" "22"))

(define %show-slant (make-state-variable "slant" "23"))

(define %show-underlining (make-state-variable "underlining" "24"))

(define (%show-styled attribute code formatters)
  (%show-lambda (state)
    (define (select code) (%show-string state (string-append "\x1b;[" code "m")))
    (select code)
    (%show-with state attribute code (each-in-list formatters))
    (select (%show-ref state attribute))))

;;; `(as-bold fmt ...)`: in bold.
(define (as-bold . formatters) (%show-styled %show-weight "1" formatters))

;;; `(as-italic fmt ...)`: in italics.
(define (as-italic . formatters) (%show-styled %show-slant "3" formatters))

;;; `(as-underline fmt ...)`: underlined.
(define (as-underline . formatters) (%show-styled %show-underlining "4" formatters))

;;; `(as-black fmt ...)`: in black.
(define (as-black . formatters) (%show-styled %show-foreground "30" formatters))

;;; `(as-red fmt ...)`: in red.
(define (as-red . formatters) (%show-styled %show-foreground "31" formatters))

;;; `(as-green fmt ...)`: in green.
(define (as-green . formatters) (%show-styled %show-foreground "32" formatters))

;;; `(as-yellow fmt ...)`: in yellow.
(define (as-yellow . formatters) (%show-styled %show-foreground "33" formatters))

;;; `(as-blue fmt ...)`: in blue.
(define (as-blue . formatters) (%show-styled %show-foreground "34" formatters))

;;; `(as-magenta fmt ...)`: in magenta.
(define (as-magenta . formatters) (%show-styled %show-foreground "35" formatters))

;;; `(as-cyan fmt ...)`: in cyan.
(define (as-cyan . formatters) (%show-styled %show-foreground "36" formatters))

;;; `(as-white fmt ...)`: in white.
(define (as-white . formatters) (%show-styled %show-foreground "37" formatters))

;;; `(on-black fmt ...)`: on black.
(define (on-black . formatters) (%show-styled %show-background "40" formatters))

;;; `(on-red fmt ...)`: on red.
(define (on-red . formatters) (%show-styled %show-background "41" formatters))

;;; `(on-green fmt ...)`: on green.
(define (on-green . formatters) (%show-styled %show-background "42" formatters))

;;; `(on-yellow fmt ...)`: on yellow.
(define (on-yellow . formatters) (%show-styled %show-background "43" formatters))

;;; `(on-blue fmt ...)`: on blue.
(define (on-blue . formatters) (%show-styled %show-background "44" formatters))

;;; `(on-magenta fmt ...)`: on magenta.
(define (on-magenta . formatters) (%show-styled %show-background "45" formatters))

;;; `(on-cyan fmt ...)`: on cyan.
(define (on-cyan . formatters) (%show-styled %show-background "46" formatters))

;;; `(on-white fmt ...)`: on white.
(define (on-white . formatters) (%show-styled %show-background "47" formatters))

(define (%show-check-levels who most levels)
  (for-each (lambda (level)
              (unless (and (exact-integer? level) (<= 0 level most))
                (%expected who (string-append "a level from 0 to " (number->string most)) level)))
            levels))

(define (%show-cube-code who layer red green blue)
  (%show-check-levels who 5 (list red green blue))
  (string-append layer ";5;" (number->string (+ 16 (* 36 red) (* 6 green) blue))))

(define (%show-true-code who layer . levels)
  (%show-check-levels who 255 levels)
  (string-join (cons* layer "2" (map number->string levels)) ";"))

;;; `(as-color red green blue fmt ...)`: in the colour with those levels, from 0 to 5.
(define (as-color red green blue . formatters)
  (%show-styled %show-foreground (%show-cube-code 'as-color "38" red green blue) formatters))

;;; `(as-true-color red green blue fmt ...)`: in the colour with those levels, from 0 to 255.
(define (as-true-color red green blue . formatters)
  (%show-styled %show-foreground (%show-true-code 'as-true-color "38" red green blue) formatters))

;;; `(on-color red green blue fmt ...)`: on the colour with those levels, from 0 to 5.
(define (on-color red green blue . formatters)
  (%show-styled %show-background (%show-cube-code 'on-color "48" red green blue) formatters))

;;; `(on-true-color red green blue fmt ...)`: on the colour with those levels, from 0 to 255.
(define (on-true-color red green blue . formatters)
  (%show-styled %show-background (%show-true-code 'on-true-color "48" red green blue) formatters))
