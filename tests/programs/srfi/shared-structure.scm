(import (scheme base) (srfi 38))

(define datum (read/ss (open-input-string "(#1=(a) #1# . #2=(b . #2#))")))
(write/ss datum)
(write-with-shared-structure (eq? (car datum) (cadr datum)) (current-output-port) 'ignored)
(write/ss (read-with-shared-structure (open-input-string "x")) (current-output-port))
