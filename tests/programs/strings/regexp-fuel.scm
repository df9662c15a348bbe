; A back-reference allows exponential time, which fuel must end.
; run: --fuel 100000
; exit: 75
; stderr: fuel
(import (scheme base) (srfi 115))
(regexp-search '(: ($ (* (* "a"))) (backref 1) "b") (make-string 100 #\a))
