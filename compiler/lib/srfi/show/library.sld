;;; Formatting with combinators.
(define-library (srfi 166)
  (re-export (srfi 166 base) (srfi 166 pretty) (srfi 166 columnar) (srfi 166 unicode)
             (srfi 166 color)))

;;; The core of formatting.
(define-library (srfi 166 base)
  (export %show:ambiguous-is-wide? call-with-output %show:col %show:comma-rule %show:comma-sep
          %show:decimal-align %show:decimal-sep displayed %show:each each-in-list %show:ellipsis
          escaped fitted fitted/both fitted/right %show:fl %show:fn forked joined joined/dot
          joined/last joined/prefix joined/range joined/suffix make-state-variable maybe-escaped
          %show:nl %show:nothing %show:numeric numeric/comma numeric/fitted numeric/si %show:output
          output-default %show:pad-char padded padded/both padded/right %show:port %show:precision
          %show:pretty-environment %show:radix %show:row %show:show %show:sign-rule space-to
          %show:string-width %show:substring/preserve %show:substring/width tab-to trimmed
          trimmed/both trimmed/lazy trimmed/right %show:width %show:with with! %show:word-separator?
          %show:writer written written-shared written-simply))

;;; Pretty printing.
(define-library (srfi 166 pretty)
  (export %show:pretty pretty-shared pretty-simply (rename %show:pretty pretty-with-color)))

;;; Columns and wrapping.
(define-library (srfi 166 columnar)
  (export columnar from-file justified line-numbers tabular wrapped wrapped/char wrapped/list))

;;; Widths in a terminal, and case.
(define-library (srfi 166 unicode)
  (export downcased string-terminal-width string-terminal-width/wide substring-terminal-preserve
          substring-terminal-width substring-terminal-width/wide
          (rename substring-terminal-preserve substring-terminal/preserve) terminal-aware upcased))

;;; Colours in a terminal.
(define-library (srfi 166 color)
  (export as-black as-blue as-bold as-color as-cyan as-green as-italic as-magenta as-red
          as-true-color as-underline as-white as-yellow on-black on-blue on-color on-cyan on-green
          on-magenta on-red on-true-color on-white on-yellow))
