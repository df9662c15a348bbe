(display (list-ref '#0=(1 2 . #0#) 1000000000000000))
; run: --fuel 100000
; exit: 75
; stderr: --fuel
