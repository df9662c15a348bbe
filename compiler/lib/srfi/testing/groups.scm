;; SRFI 64: groups of tests, and the specifiers that choose tests to skip or to expect to fail.

;; Besides its name and count, a group holds what the runner had when it was opened.
(define-record-type %group
  (%make-group name count total skipped expected-to-fail)
  %group?
  (name %group-name)
  (count %group-count)
  (total %group-total)
  (skipped %group-skipped)
  (expected-to-fail %group-expected-to-fail))

;; The current runner, which is made if there is none and then lasts until its last group closes.
(define (%ensure-runner)
  (unless (test-runner-current)
    (test-runner-current (test-runner-create))
    (%set-field! (test-runner-current) 'implicit? #t))
  (test-runner-current))

;;; `(test-begin name [count])`: opens a group, in which `count` tests and groups are expected.
(define (test-begin name . optional-count)
  (let ((runner (%ensure-runner))
        (count (%optional 'test-begin optional-count #f)))
    (when count (%check-count 'test-begin count))
    ((%field runner 'on-group-begin) runner name count)
    (%push-field! runner 'groups
                  (%make-group name count (%field runner 'total) (%field runner 'skipped)
                               (%field runner 'expected-to-fail)))))

;;; `(test-end [name])`: closes the innermost group. After the outermost, reports the results.
(define (test-end . optional-name)
  (let* ((runner (%active-runner 'test-end))
         (groups (%field runner 'groups))
         (group (if (pair? groups) (car groups) (%error 'test-end "no group is open")))
         (name (%optional 'test-end optional-name (%group-name group)))
         (count (- (%field runner 'total) (%group-total group))))
    (unless (equal? name (%group-name group))
      ((%field runner 'on-bad-end-name) runner name (%group-name group)))
    (when (and (%group-count group) (not (= count (%group-count group))))
      ((%field runner 'on-bad-count) runner count (%group-count group)))
    ((%field runner 'on-group-end) runner)
    (%set-field! runner 'groups (cdr groups))
    (%set-field! runner 'total (+ (%group-total group) 1))
    (%set-field! runner 'skipped (%group-skipped group))
    (%set-field! runner 'expected-to-fail (%group-expected-to-fail group))
    (when (null? (cdr groups))
      ((%field runner 'on-final) runner)
      (when (%field runner 'implicit?)
        (set-box! %finished-runner runner)
        (test-runner-current #f)))))

(define (%run-group name thunk)
  (let ((runner (%ensure-runner)))
    (%set-field! runner 'result (list (cons 'test-name name)))
    (if (%any-matches? runner (%field runner 'skipped))
        (%record-result! runner 'skip)
        (dynamic-wind (lambda () (test-begin name)) thunk (lambda () (test-end name))))))

;;; `(test-group name body ...)`: runs `body` as a group, unless the group is skipped.
(define-syntax test-group
  (syntax-rules ()
    ((_ name body ...) (%run-group name (lambda () body ... (if #f #f))))))

;;; `(test-group-with-cleanup name body ... cleanup)`: a `test-group` that runs `cleanup` however it
;;; is left. `cleanup` sees the definitions at the head of `body`.
(define-syntax test-group-with-cleanup
  (syntax-rules ()
    ((_ name form ... cleanup) (test-group name (%with-cleanup cleanup form ...)))))

(define-syntax %with-cleanup
  (syntax-rules (define)
    ((_ cleanup (define . definition) form ...)
     (begin (define . definition) (%with-cleanup cleanup form ...)))
    ((_ cleanup form ...) (dynamic-wind void (lambda () form ... (if #f #f)) (lambda () cleanup)))))

(define (%specifier who object)
  (cond ((procedure? object) object)
        ((string? object) (test-match-name object))
        ((exact-integer? object) (test-match-nth 1 object))
        (else (%expected who "a name, a count or a procedure" object))))

(define (%specifiers who objects)
  (map (lambda (object) (%specifier who object)) objects))

;; Specifiers may count their calls, so every one is asked.
(define (%match-count runner specifiers)
  (count (lambda (matches?) (matches? runner)) specifiers))

(define (%any-matches? runner specifiers) (> (%match-count runner specifiers) 0))

;;; `(test-match-name name)`: a specifier for the tests and groups of this name.
(define (test-match-name name)
  (lambda (runner) (equal? name (test-runner-test-name runner))))

;;; `(test-match-nth n [count])`: a specifier for `count` (1) tests, from the `n`th that it is asked
;;; about.
(define (test-match-nth first . optional-count)
  (let ((count (%optional 'test-match-nth optional-count 1)) (asked 0))
    (%check-count 'test-match-nth first)
    (%check-count 'test-match-nth count)
    (lambda (runner)
      (set! asked (+ asked 1))
      (and (>= asked first) (< asked (+ first count))))))

;;; `(test-match-any specifier ...)`: a specifier for what any of these matches.
(define (test-match-any . objects)
  (let ((specifiers (%specifiers 'test-match-any objects)))
    (lambda (runner) (%any-matches? runner specifiers))))

;;; `(test-match-all specifier ...)`: a specifier for what all of these match.
(define (test-match-all . objects)
  (let ((specifiers (%specifiers 'test-match-all objects)))
    (lambda (runner) (= (%match-count runner specifiers) (length specifiers)))))

;;; `(test-skip specifier)`: skips what it matches, until the group closes. A string stands for
;;; `test-match-name`, and an integer for that many tests.
(define (test-skip specifier)
  (%push-field! (%active-runner 'test-skip) 'skipped (%specifier 'test-skip specifier)))

;;; `(test-expect-fail specifier)`: expects what it matches to fail, until the group closes.
(define (test-expect-fail specifier)
  (%push-field! (%active-runner 'test-expect-fail) 'expected-to-fail
                (%specifier 'test-expect-fail specifier)))

;;; `(test-apply [runner] specifier ... thunk)`: calls `thunk`, and runs only the tests that match.
(define (test-apply first . rest)
  (cond ((%test-runner? first) (%with-runner first (lambda () (apply test-apply rest))))
        ((test-runner-current)
         => (lambda (runner)
              (let* ((operands (cons first rest))
                     (outer (%field runner 'selected))
                     (inner (append (%specifiers 'test-apply (drop-right operands 1)) outer)))
                (%check-procedure 'test-apply (last operands))
                (dynamic-wind (lambda () (%set-field! runner 'selected inner))
                              (last operands)
                              (lambda () (%set-field! runner 'selected outer))))))
        (else (apply test-apply (test-runner-create) first rest))))
