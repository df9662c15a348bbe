(define (keep test items)
  (cond ((null? items) '())
        ((test (car items)) (cons (car items) (keep test (cdr items))))
        (else (keep test (cdr items)))))
(define (evens items) (keep (lambda (n) (even? n)) items))
(display (length (evens (list 1 2 3 4))))
; exit: 65
; stderr: error[ML01]
; stderr: error[ML16]
; stderr: error[ML01]
; stderr: more errors are not shown; use `--lang scheme`
