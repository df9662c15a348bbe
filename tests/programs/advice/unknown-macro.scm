(define (total items) (match items (() 0) ((first . rest) (+ first (total rest)))))
; exit: 65
; stderr: :1:24: error[SX08]: `match` is not defined
