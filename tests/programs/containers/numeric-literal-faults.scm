; A literal is checked element by element.
; exit: 65
; stderr: error[RD04]: an element of this vector must be an exact integer from 0 to 65535
; stderr: numeric-literal-faults.scm:7:17
; stderr: error[RD04]: an element of this vector must be a real number
; stderr: numeric-literal-faults.scm:8:15
(display #u16(1 65536))
(display #f64(x))
