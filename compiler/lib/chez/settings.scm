;; The parameters by which programs tune Chez Scheme's compiler, collector and printer. Here they
;; hold what they are given, and nothing reads them.

;;; `(optimize-level)`: a parameter that has no effect. Checks are never left out.
(define optimize-level (make-parameter 0))

;;; `(debug-level)`: a parameter that has no effect. Backtraces are always kept.
(define debug-level (make-parameter 1))

;;; `(compile-imported-libraries)`: a parameter that has no effect.
;;; Libraries are always compiled with the program.
(define compile-imported-libraries (make-parameter #f))

;;; `(generate-inspector-information)`: a parameter that has no effect.
;;; The debugger needs no such setting.
(define generate-inspector-information (make-parameter #t))

;;; `(collect-request-handler)`: a parameter that has no effect. Memory is collected by itself.
(define collect-request-handler (make-parameter void))

;;; `(print-gensym)`: a parameter that has no effect. A gensym is always printed by its name alone.
(define print-gensym (make-parameter #f))

;;; `(print-brackets)`: a parameter that has no effect. Lists are always printed in parentheses.
(define print-brackets (make-parameter #f))

;;; `(print-vector-length)`: a parameter that has no effect.
;;; A vector is always printed without its length.
(define print-vector-length (make-parameter #f))

;;; `(print-length)`: a parameter that has no effect. A list is always printed to its end.
(define print-length (make-parameter #f))

;;; `(print-level)`: a parameter that has no effect. A list is always printed to its full depth.
(define print-level (make-parameter #f))

;;; `(pretty-line-length)`: a parameter that has no effect. `pretty-print` always fills 78 columns.
(define pretty-line-length (make-parameter 78))

;;; `(library-directories)`: a parameter that has no effect. `-I` says where libraries are.
(define library-directories (make-parameter '(("." . "."))))

;;; `(source-directories)`: a parameter that has no effect. `-I` says where files are.
(define source-directories (make-parameter '(".")))

;;; `(collect [generation ...])`: does nothing, as memory is collected by itself.
(define (collect . generations) (if #f #f))
