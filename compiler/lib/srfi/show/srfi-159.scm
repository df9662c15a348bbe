;; SRFI 159, where it differs from SRFI 166: a state variable is any symbol, and needs no binding.

(define (%show-variable-named name)
  (case name
    ((port) %show:port)
    ((row) %show:row)
    ((col) %show:col)
    ((output) %show:output)
    ((string-width) %show:string-width)
    ((width) %show:width)
    ((writer) %show:writer)
    ((substring/width) %show:substring/width)
    ((substring/preserve) %show:substring/preserve)
    ((pad-char) %show:pad-char)
    ((ellipsis) %show:ellipsis)
    ((radix) %show:radix)
    ((precision) %show:precision)
    ((sign-rule) %show:sign-rule)
    ((comma-rule) %show:comma-rule)
    ((comma-sep) %show:comma-sep)
    ((decimal-sep) %show:decimal-sep)
    ((decimal-align) %show:decimal-align)
    ((word-separator?) %show:word-separator?)
    (else (%make-state-variable name name #f #f #f))))

(define-syntax %show-variable-by-name
  (syntax-rules ()
    ((_ who name) (%show-variable-named 'name))))

;;; `(fn ((name variable) ...) expression ... fmt)`: like that of SRFI 166, but each `variable` is
;;; a symbol, such as `col` or `width`.
(define-syntax %srfi-159:fn
  (syntax-rules ()
    ((_ (binding ...) body1 body2 ...)
     (%show-fn %show-variable-by-name (binding ...) () body1 body2 ...))))

;;; `(with ((variable value) ...) fmt ...)`: like that of SRFI 166, but each `variable` is a symbol.
(define-syntax %srfi-159:with
  (syntax-rules ()
    ((_ ((name value) ...) formatter ...)
     (%show:with (((%show-variable-named 'name) value) ...) formatter ...))))

;;; `(with! (variable value) ...)`: like that of SRFI 166, but each `variable` is a symbol.
(define-syntax %srfi-159:with!
  (syntax-rules ()
    ((_ (name value) ...) (with! ((%show-variable-named 'name) value) ...))))

;;; `(numeric/comma z [radix precision sign-rule])`: `numeric` with a comma every three digits.
(define (%srfi-159:numeric/comma number . operands)
  (apply numeric/comma number #f operands))

;;; `(numeric/si x [base [separator]])`: `x` with a prefix such as `Ki`, or such as `k` if `base` is
;;; not 1024.
(define (%srfi-159:numeric/si number . operands)
  (apply numeric/si number (if (null? operands) '(1024) operands)))

;;; `(wrapped fmt ...)`: like that of SRFI 166, with a newline at the end.
(define (%srfi-159:wrapped . formatters) (%show:each (apply wrapped formatters) "\n"))

;;; `(wrapped/list strings)`: like that of SRFI 166, with a newline at the end.
(define (%srfi-159:wrapped/list words) (%show:each (wrapped/list words) "\n"))

;;; `(wrapped/char fmt ...)`: like that of SRFI 166, with a newline at the end.
(define (%srfi-159:wrapped/char . formatters) (%show:each (apply wrapped/char formatters) %show:fl))
