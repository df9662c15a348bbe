;; Of two libraries that export one name, the earlier gives it its meaning here. So new libraries
;; go last, and the default environment gains only names that conflict with none that it has.

;;; The default environment, in which a program without `import` runs.
(define-library (microlisp)
  (export -1+ 1+ add1 assert call-with-input-string call-with-output-string cons-stream cube dec
          define-library empty-stream? except-last-pair false fluid-let fold-left gensym
          hash-table-clear! identity import inc list-head named-lambda nil random real-time-clock
          reduce-left runtime sort sort! stream-first stream-head stream-nil stream-rest stream-tail
          string-split sub1 sublist symbol-append symbol<? system-global-environment
          the-empty-stream true user-initial-environment void with-output-to-string write-line
          %either:remove)
  (re-export (scheme base) (scheme case-lambda) (scheme char) (scheme complex) (scheme cxr)
             (scheme eval) (scheme file) (scheme inexact) (scheme lazy) (scheme load)
             (scheme process-context) (scheme read) (scheme repl) (scheme time) (scheme write)
             (scheme r5rs) (srfi 1) (srfi 2) (srfi 8) (srfi 13) (srfi 26) (srfi 27) (srfi 28)
             (srfi 41) (srfi 64) (srfi 69) (srfi 111) (srfi 132) (srfi 133) (srfi 151)
             (microlisp macros) (srfi 14) (srfi 31)
             (except (microlisp mit) error?) (microlisp chez)
             ;; The clauses of `define-record-type` are common words, and need no binding.
             (except (rnrs) fields immutable mutable nongenerative opaque parent parent-rtd protocol
                     sealed)))
