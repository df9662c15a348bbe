; exit: 65
; stderr: error[LB01]: the library (shapes square) has the version (1 2)
(import (scheme base) (shapes square (1 (not 2))))
