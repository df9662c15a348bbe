(-)
(< 1)
(not #t #f)
(display 1 2)
(expt 2)
; exit: 65
; stderr: :1:2: error[ML04]
; stderr: :2:2: error[ML04]
; stderr: :3:2: error[ML04]
; stderr: :4:2: error[ML04]
; stderr: :5:2: error[ML04]
