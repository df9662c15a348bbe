;; shrink.scm MEBIBYTES: holds that much, drops all but a scattered hundredth, and goes on with work
;; that keeps nothing. Prints its resident size in mebibytes before and after. Linux only.
(define bytes (* (string->number (cadr (command-line))) 1024 1024))

(define (resident)
  (call-with-input-file "/proc/self/status"
    (lambda (port)
      (let loop ()
        (let ((line (read-line port)))
          (if (string-prefix? "VmRSS:" line)
              (quotient (read (open-input-string (substring line 6 (string-length line)))) 1024)
              (loop)))))))

(define (every-hundredth items)
  (let loop ((items items) (n 0) (kept '()))
    (cond ((null? items) kept)
          ((zero? (modulo n 100)) (loop (cdr items) (+ n 1) (cons (car items) kept)))
          (else (loop (cdr items) (+ n 1) kept)))))

(define held (list-tabulate (quotient bytes 64) (lambda (n) (make-vector 5 n))))
(define before (resident))
(set! held (every-hundredth held))

(define scratch #f)
(do ((turn 0 (+ turn 1))) ((= turn (quotient bytes 100)))
  (set! scratch (make-vector 100 turn)))

(for-each display (list before " " (resident) " " (length held) "\n"))
