; lang: microscheme
(display (begin (if #f (define maybe 1)) maybe))
; exit: 70
; stderr: maybe
