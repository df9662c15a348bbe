(define-syntax double
  (syntax-rules ()
    ((_ () x) 'x)
    ((_ (_ . more) x) (double more (x x x x)))))
(double (1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20) leaf)
; skip: debug
; exit: 65
; stderr: 5:1: error[SX07]: the expansion of `double`
