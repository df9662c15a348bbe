; lang: microscheme
(begin (define hidden 1))
(display hidden)
; exit: 70
; stderr: hidden
