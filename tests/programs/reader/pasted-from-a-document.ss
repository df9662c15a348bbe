(display “two words”)
(– 5 3)
(+ 1 –2)
(сos 0)
1е-3
(* 3,14 2)
; exit: 65
; stderr: :1:10: error[IN04]
; stderr: :2:2: error[ML01]
; stderr: typographic dash
; stderr: :3:6: error[ML05]
; stderr: typographic dash
; stderr: :4:2: error[ML01]
; stderr: Cyrillic letter
; stderr: :5:1: error[ML05]
; stderr: Cyrillic letter
; stderr: :6:4: error[IN05]
