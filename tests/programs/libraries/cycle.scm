; compile: -I tests/programs/libraries/lib
(import (ring a))
; exit: 65
; stderr: error[LB02]: a cycle of imports: (ring a) imports (ring b) imports (ring a)
