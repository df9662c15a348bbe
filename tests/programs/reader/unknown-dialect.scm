; lang: peices
1
; exit: 65
; stderr: :1:9: error[IN06]
