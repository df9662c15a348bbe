; The top level, by the names of its variables.
(include "../r7rs/examples.inc")

(define known 1)
(define-top-level-value (string->symbol "made") '(a b))
(set-top-level-value! 'known 2)

(examples
 (list made known (top-level-value 'known)) => ((a b) 2 2)
 (map top-level-bound? '(known car unknown if)) => (#t #t #f #f)
 (top-level-bound? 'known (scheme-environment)) => #f
 (map environment? (list (scheme-environment) 'known)) => (#t #f))
