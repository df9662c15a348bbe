;; SRFI 64: the properties of the current or last test.

;;; `(test-result-alist runner)`: all properties of the test.
(define (test-result-alist runner) (%runner-ref 'test-result-alist runner 'result))

;;; `(test-result-ref runner name [default])`: a property of the test, or `default` (`#f`).
(define (test-result-ref runner name . default)
  (let ((entry (assq name (%runner-ref 'test-result-ref runner 'result))))
    (if entry (cdr entry) (%optional 'test-result-ref default #f))))

;;; `(test-result-remove runner name)`: removes a property.
(define (test-result-remove runner name)
  (%set-field! runner 'result (alist-delete name (%runner-ref 'test-result-remove runner 'result))))

;;; `(test-result-set! runner name value)`: sets a property.
(define (test-result-set! runner name value)
  (%runner-fields 'test-result-set! runner)
  (test-result-remove runner name)
  (%push-field! runner 'result (cons name value)))

;;; `(test-result-clear runner)`: removes all properties.
(define (test-result-clear runner) (%runner-set! 'test-result-clear runner 'result '()))

(define (%result-kind who optional-runner)
  (let ((runner (if (null? optional-runner)
                    (%active-runner who)
                    (%optional who optional-runner #f))))
    (%runner-fields who runner)
    (test-result-ref runner 'result-kind)))

;;; `(test-result-kind [runner])`: `pass`, `fail`, `xpass`, `xfail`, `skip`, or `#f` if not yet
;;; known.
(define (test-result-kind . runner) (%result-kind 'test-result-kind runner))

;;; `(test-passed? [runner])`: whether the kind of result is `pass` or `xpass`.
(define (test-passed? . runner)
  (and (memq (%result-kind 'test-passed? runner) '(pass xpass)) #t))

;;; `(test-runner-test-name runner)`: the name of the test, or the empty string.
(define (test-runner-test-name runner)
  (%runner-fields 'test-runner-test-name runner)
  (test-result-ref runner 'test-name ""))
