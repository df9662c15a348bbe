; The rest of a file runs again when a continuation comes back to an earlier form.
(define again #f)
(define count 0)
(call/cc (lambda (k) (set! again k)))
(eval '(set! count (+ count 1)))
(display count)
(eval #t)
(if (< count 3) (again #f))
(newline)
