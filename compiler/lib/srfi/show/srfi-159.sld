;;; Formatting with combinators, where state variables are symbols.
(define-library (srfi 159)
  (re-export (srfi 159 base) (srfi 159 columnar) (srfi 159 unicode) (srfi 159 color)))

(define-library (srfi 159 base)
  (export call-with-output displayed %show:each each-in-list escaped fitted fitted/both fitted/right
          %show:fl %srfi-159:fn forked joined joined/dot joined/last joined/prefix joined/range
          joined/suffix maybe-escaped %show:nl %show:nothing %show:numeric %srfi-159:numeric/comma
          numeric/fitted %srfi-159:numeric/si padded padded/both padded/right %show:pretty
          pretty-simply %show:show space-to tab-to trimmed trimmed/both trimmed/lazy trimmed/right
          %srfi-159:with %srfi-159:with! written written-simply))

(define-library (srfi 159 columnar)
  (export %srfi-159:wrapped %srfi-159:wrapped/char %srfi-159:wrapped/list)
  (re-export (srfi 166 columnar)))

(define-library (srfi 159 unicode)
  (export (rename terminal-aware as-unicode) (rename string-terminal-width unicode-terminal-width)))

(define-library (srfi 159 color)
  (export as-black as-blue as-bold as-cyan as-green as-magenta as-red as-underline as-white
          as-yellow))

;;; Formatting with combinators, where state variables are symbols.
(define-library (scheme show)
  (re-export (srfi 159)))

(define-library (scheme show base)
  (re-export (srfi 159 base)))

(define-library (scheme show columnar)
  (re-export (srfi 159 columnar)))

(define-library (scheme show unicode)
  (re-export (srfi 159 unicode)))

(define-library (scheme show color)
  (re-export (srfi 159 color)))
