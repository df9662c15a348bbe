;; SRFI 166: the standard state variables.

(define (%show-slot name index accepts? what)
  (%make-state-variable name index #f #f (cons accepts? what)))

(define (%show-variable name default accepts? what)
  (%make-state-variable name (list name) default #f (cons accepts? what)))

(define (%show-option name accepts? what)
  (%show-variable name #f (lambda (value) (or (not value) (accepts? value)))
                  (string-append what " or #f")))

(define (%show-count? object) (and (exact-integer? object) (>= object 0)))

(define (%show-separator? object) (or (char? object) (string? object)))

(define (%show-sign-rule? rule)
  (or (eq? rule #t) (and (pair? rule) (string? (car rule)) (string? (cdr rule)))))

(define (%show-comma-rule? rule)
  (every (lambda (size) (and (exact-integer? size) (> size 0)))
         (if (and (pair? rule) (list? rule)) rule (list rule))))

;;; `port`: the port that is written to.
(define %show:port (%show-slot "port" 1 output-port? "an output port"))

;;; `row`: the number of lines that have been ended.
(define %show:row (%show-slot "row" 2 %show-count? "a count"))

;;; `col`: the width of the present line so far.
(define %show:col (%show-slot "col" 3 %show-count? "a count"))

;;; `output`: the procedure that gives the formatter for each string; at first `output-default`.
(define %show:output (%show-slot "output" 4 procedure? "a procedure"))

;;; `string-width`: the procedure that measures `string [start [end]]`; at first it counts
;;; characters.
(define %show:string-width (%show-slot "string-width" 5 procedure? "a procedure"))

;;; `width`: the width of a line, for columns, wrapping and `pretty`; at first 78.
(define %show:width (%show-variable "width" 78 %show-count? "a count"))

;;; `writer`: the procedure that gives the formatter for a value other than a string or a character;
;;; at first `written`.
(define %show:writer (%show-variable "writer" written procedure? "a procedure"))

;;; `substring/width`: the procedure that gives the part of a string between two widths.
(define %show:substring/width
  (%show-variable "substring/width"
                  (lambda (text from to) (substring text (max from 0) to))
                  procedure? "a procedure"))

;;; `substring/preserve`: `#f`, or a procedure that gives what must be kept of a string that is
;;; trimmed away.
(define %show:substring/preserve (%show-option "substring/preserve" procedure? "a procedure"))

;;; `pad-char`: the character for padding; at first a space.
(define %show:pad-char (%show-variable "pad-char" #\space char? "a character"))

;;; `ellipsis`: the string that marks where `trimmed` has cut; at first empty.
(define %show:ellipsis (%show-variable "ellipsis" "" string? "a string"))

;;; `radix`: the radix of numbers; at first 10.
(define %show:radix
  (%show-variable "radix" 10
                  (lambda (radix) (and (exact-integer? radix) (<= 2 radix 36)))
                  "an integer from 2 to 36"))

;;; `precision`: the digits after the point, or `#f` for as many as are needed.
(define %show:precision (%show-option "precision" %show-count? "a count"))

;;; `sign-rule`: for `numeric`: `#f`, `#t` to show a plus sign, or a pair of strings to put around a
;;; negative number.
(define %show:sign-rule (%show-option "sign-rule" %show-sign-rule? "#t, a pair of strings"))

;;; `comma-rule`: for `numeric`: `#f`, the digits between commas, or a list of such counts from the
;;; right.
(define %show:comma-rule
  (%show-option "comma-rule" %show-comma-rule? "a positive integer, a list of those"))

;;; `comma-sep`: the comma of `numeric`. With `#f` it is `,`, unless that is the point.
(define %show:comma-sep (%show-option "comma-sep" %show-separator? "a character, a string"))

;;; `decimal-sep`: the point of `numeric`. With `#f` it is `.`, unless that is the comma.
(define %show:decimal-sep (%show-option "decimal-sep" %show-separator? "a character, a string"))

;;; `decimal-align`: `#f`, or the width that `numeric` fills up to and with the point.
(define %show:decimal-align (%show-option "decimal-align" %show-count? "a count"))

;;; `word-separator?`: the predicate on characters at which `wrapped` splits words.
(define %show:word-separator?
  (%show-variable "word-separator?" char-whitespace? procedure? "a procedure"))

;;; `ambiguous-is-wide?`: whether `terminal-aware` gives two columns to Greek, Cyrillic and their
;;; like, as East Asian terminals do.
(define %show:ambiguous-is-wide? (make-state-variable "ambiguous-is-wide?" #f))

;;; `pretty-environment`: a hint for `pretty`, which does not use it.
(define %show:pretty-environment (make-state-variable "pretty-environment" #f))
