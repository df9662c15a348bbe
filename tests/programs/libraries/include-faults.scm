(include "parts/absent.inc")
(include "parts/itself.inc")
; exit: 65
; stderr: 1:10: error[LB06]: cannot find the file `parts/absent.inc`
; stderr: itself.inc:1:10: error[LB02]
