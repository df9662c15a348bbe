; A value that shares its parts has a written form without bound.
; run: --fuel 20000
; exit: 75
; stderr: fuel
(import (scheme base) (microlisp format))
(pretty-print (do ((n 0 (+ n 1)) (tree '() (cons tree tree))) ((= n 100) tree)))
