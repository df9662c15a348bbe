(display #\spaec)
(display "a\qb")
(display '(1 . 2 3))
(display '#7#)
(display #u8(256))
(display [+ 1 2))
; exit: 65
; stderr: :1:10: error[RD04]
; stderr: :2:12: error[RD04]
; stderr: :3:14: error[RD05]
; stderr: :4:11: error[RD06]
; stderr: :5:14: error[RD04]
; stderr: :6:16: error[RD02]
