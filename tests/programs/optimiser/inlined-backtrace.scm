;; Procedures that are inlined, or turned into loops, still stand in the backtrace.
; exit: 70
; stderr: car
; stderr: inlined-backtrace.scm:10:24
; stderr: first-of
; stderr: total
; stderr: inlined-backtrace.scm:12:53
; stderr: report
; stderr: inlined-backtrace.scm:14:32
(define (first-of row) (car row))
(define (total rows sum)
  (if (null? rows) sum (total (cdr rows) (+ sum 0 0 (first-of (car rows))))))

(define (report rows) (display (total rows 0)) (newline))
(report '((1) 2))
