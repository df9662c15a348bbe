;; SRFI 64: the simple runner, which prints what went wrong and a summary.

;;; `(test-runner-simple)`: a new runner that reports on the current output port.
(define (test-runner-simple)
  (let ((runner (test-runner-null)))
    (test-runner-on-test-begin! runner test-on-test-begin-simple)
    (test-runner-on-test-end! runner test-on-test-end-simple)
    (test-runner-on-group-begin! runner test-on-group-begin-simple)
    (test-runner-on-group-end! runner test-on-group-end-simple)
    (test-runner-on-bad-count! runner test-on-bad-count-simple)
    (test-runner-on-bad-end-name! runner test-on-bad-end-name-simple)
    (test-runner-on-final! runner test-on-final-simple)
    runner))

;;; `(test-on-test-begin-simple runner)`: does nothing.
(define (test-on-test-begin-simple runner) (if #f #f))

;;; `(test-on-group-begin-simple runner name count)`: does nothing.
(define (test-on-group-begin-simple runner name count) (if #f #f))

;;; `(test-on-group-end-simple runner)`: does nothing.
(define (test-on-group-end-simple runner) (if #f #f))

;;; `(test-on-test-end-simple runner)`: describes a test that failed, or passed against expectation.
(define (test-on-test-end-simple runner)
  (define (show property label)
    (let ((entry (assq property (test-result-alist runner))))
      (when entry (format #t "  ~a ~a~%" label (%describe-outcome (cdr entry))))))
  (when (memq (test-result-kind runner) '(fail xpass))
    (format #t "~a ~a~%"
            (if (test-passed? runner) "XPASS" "FAIL")
            (test-result-ref runner 'test-name (format "~s" (test-result-ref runner 'source-form))))
    (show 'expected-value "expected:")
    (show 'actual-value "got:     ")
    (show 'actual-error "raised:  ")))

(define (%describe-outcome object)
  (if (error-object? object)
      (fold (lambda (irritant text) (format "~a ~s" text irritant))
            (error-object-message object)
            (error-object-irritants object))
      (format "~s" object)))

;;; `(test-on-bad-count-simple runner actual expected)`: says that the group's count was wrong.
(define (test-on-bad-count-simple runner actual expected)
  (format #t "BAD COUNT in ~a: expected ~a tests, ran ~a~%"
          (car (test-runner-group-stack runner)) expected actual))

;;; `(test-on-bad-end-name-simple runner end-name begin-name)`: raises an error.
(define (test-on-bad-end-name-simple runner end-name begin-name)
  (%error 'test-end (format "the open group is ~s, not" begin-name) end-name))

;;; `(test-on-final-simple runner)`: prints how many tests had each kind of result.
(define (test-on-final-simple runner)
  (define (show count label)
    (unless (= count 0) (format #t ", ~a ~a" count label)))
  (format #t "~a passed, ~a failed" (test-runner-pass-count runner) (test-runner-fail-count runner))
  (show (test-runner-xfail-count runner) "failed as expected")
  (show (test-runner-xpass-count runner) "passed unexpectedly")
  (show (test-runner-skip-count runner) "skipped")
  (newline))
