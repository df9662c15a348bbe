; compile: -I tests/programs/libraries/lib
(import (scheme base) (no such))
(import (ring misnamed))
; exit: 65
; stderr: 2:23: error[LB01]: cannot find the library (no such)
; stderr: 3:9: error[LB01]
; stderr: does not define the library (ring misnamed)
