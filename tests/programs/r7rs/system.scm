; Section 6.14: the process and its clocks.
(import (scheme base) (scheme write) (scheme process-context) (scheme time))
(include "examples.inc")

(examples
 (map string? (command-line)) => (#t)
 (get-environment-variable "MICROLISP_NO_SUCH_VARIABLE") => #f
 (equal? (assoc "PATH" (get-environment-variables)) (cons "PATH" (get-environment-variable "PATH")))
 => #t
 (list (inexact? (current-second)) (> (current-second) 1e9)) => (#t #t)
 (map exact-integer? (list (current-jiffy) (jiffies-per-second))) => (#t #t)
 (let* ((earlier (current-jiffy)) (later (current-jiffy))) (<= earlier later)) => #t
 (map (lambda (name) (and (memq name (features)) #t)) '(r7rs ratios full-unicode microlisp other))
 => (#t #t #t #t #f))

(misuses (get-environment-variable 'PATH))

(display "done\n")
