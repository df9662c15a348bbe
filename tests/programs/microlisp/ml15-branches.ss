(define (f x) (cond ((< x 0) #f) ((= x 0) 0) (else (let () (> x 1)))))
(define ok? 1)
(set! ok? (if ok? 2 #t))
(not 0)
(if (newline) 1 2)
; exit: 65
; stderr: :1:30: error[ML15]
; stderr: :1:60: error[ML15]
; stderr: :2:13: error[ML15]
; stderr: :3:19: error[ML15]
; stderr: :4:6: error[ML15]
; stderr: :5:5: error[ML15]
