; A literal is checked element by element.
; exit: 65
; stderr: :5:17: error[RD04]: an element of this vector must be an exact integer from 0 to 65535
; stderr: :6:15: error[RD04]: an element of this vector must be a real number
(display #u16(1 65536))
(display #f64(x))
