(define (doubled n) (if (= n 0) '() (let ((half (doubled (- n 1)))) (cons half half))))
(display (doubled 100) (open-output-string))
; run: --timeout 0.1
; exit: 75
; stderr: --timeout
