;; SRFI 64: the tests themselves.

(define (%record-result! runner kind)
  (test-result-set! runner 'result-kind kind)
  (%count-in-field! runner kind)
  (%count-in-field! runner 'total))

(define (%skips-test? runner)
  (let ((selected (%field runner 'selected)))
    (or (and (pair? selected) (not (%any-matches? runner selected)))
        (%any-matches? runner (%field runner 'skipped)))))

;; `(check runner)` says whether the test passes. An exception in it fails the test.
(define (%run-test name form check)
  (let ((runner (%ensure-runner)))
    (test-result-clear runner)
    (test-result-set! runner 'source-form form)
    (when name (test-result-set! runner 'test-name name))
    (let* ((skip? (%skips-test? runner))
           (should-fail? (and (not skip?)
                              (%any-matches? runner (%field runner 'expected-to-fail)))))
      (when (or skip? should-fail?) (test-result-set! runner 'result-kind (if skip? 'skip 'xfail)))
      ((%field runner 'on-test-begin) runner)
      (%record-result! runner
                       (cond (skip? 'skip)
                             ((guard (condition (else (%noting runner 'actual-error condition) #f))
                                (check runner))
                              (if should-fail? 'xpass 'pass))
                             (else (if should-fail? 'xfail 'fail))))
      ((%field runner 'on-test-end) runner))))

(define (%noting runner property value)
  (test-result-set! runner property value)
  value)

;;; `(test-assert [name] expression)`: passes if `expression` is true.
(define-syntax test-assert
  (syntax-rules ()
    ((_ expression) (test-assert #f expression))
    ((_ name expression)
     (%run-test name 'expression (lambda (runner) (%noting runner 'actual-value expression))))))

(define-syntax %test-comparison
  (syntax-rules ()
    ((_ same? name expected expression)
     (%run-test name 'expression
                (lambda (runner)
                  (same? (%noting runner 'expected-value expected)
                         (%noting runner 'actual-value expression)))))))

;;; `(test-eq [name] expected expression)`: passes if the two are `eq?`.
(define-syntax test-eq
  (syntax-rules ()
    ((_ expected expression) (test-eq #f expected expression))
    ((_ name expected expression) (%test-comparison eq? name expected expression))))

;;; `(test-eqv [name] expected expression)`: passes if the two are `eqv?`.
(define-syntax test-eqv
  (syntax-rules ()
    ((_ expected expression) (test-eqv #f expected expression))
    ((_ name expected expression) (%test-comparison eqv? name expected expression))))

;;; `(test-equal [name] expected expression)`: passes if the two are `equal?`.
(define-syntax test-equal
  (syntax-rules ()
    ((_ expected expression) (test-equal #f expected expression))
    ((_ name expected expression) (%test-comparison equal? name expected expression))))

;;; `(test-approximate [name] expected expression error)`: passes if the two differ by at most
;;; `error`.
(define-syntax test-approximate
  (syntax-rules ()
    ((_ expected expression margin) (test-approximate #f expected expression margin))
    ((_ name expected expression margin)
     (%test-comparison (lambda (a b) (or (= a b) (<= (magnitude (- a b)) margin)))
                       name expected expression))))

;;; `(test-error [[name] kind] expression)`: passes if `expression` raises an exception. If `kind`
;;; is a procedure, it must accept what was raised.
(define-syntax test-error
  (syntax-rules ()
    ((_ expression) (test-error #f #t expression))
    ((_ kind expression) (test-error #f kind expression))
    ((_ name kind expression)
     (%run-test name 'expression (lambda (runner) (%raises? runner kind (lambda () expression)))))))

(define (%raises? runner kind thunk)
  (%noting runner 'expected-error kind)
  (guard (condition (else (%noting runner 'actual-error condition)
                          (or (not (procedure? kind)) (kind condition))))
    (%noting runner 'actual-value (thunk))
    #f))

;;; `(test-read-eval-string string)`: evaluates the one datum in `string`, in the default
;;; environment.
(define (test-read-eval-string text)
  (%checked-string-length 'test-read-eval-string text)
  (let* ((port (open-input-string text))
         (datum (read port)))
    (when (or (eof-object? datum) (not (eof-object? (read-char port))))
      (%expected 'test-read-eval-string "exactly one datum" text))
    (eval datum (environment '(microlisp)))))
