;; SRFI 64: test runners. A runner is a table of named fields; its callbacks are fields too.

(define-record-type %test-runner
  (%make-test-runner fields)
  %test-runner?
  (fields %test-runner-fields))

(define (%runner-fields who runner)
  (if (%test-runner? runner) (%test-runner-fields runner) (%expected who "a test runner" runner)))

(define (%runner-ref who runner field) (%table-ref (%runner-fields who runner) field #f))

(define (%runner-set! who runner field value) (%table-set! (%runner-fields who runner) field value))

;; The same two, for a runner that has been checked.
(define (%field runner field) (%runner-ref 'test-runner runner field))

(define (%set-field! runner field value) (%runner-set! 'test-runner runner field value))

(define (%push-field! runner field item)
  (%set-field! runner field (cons item (%field runner field))))

(define (%count-in-field! runner field) (%set-field! runner field (+ (%field runner field) 1)))

;;; `(test-runner? obj)`: whether `obj` is a test runner.
(define (test-runner? object) (%test-runner? object))

;;; `(test-runner-reset runner)`: forgets its counts, groups, specifiers and last result.
(define (test-runner-reset runner)
  (for-each (lambda (field) (%runner-set! 'test-runner-reset runner field 0))
            '(pass fail xpass xfail skip total))
  (for-each (lambda (field) (%set-field! runner field '()))
            '(groups skipped expected-to-fail selected result)))

;;; `(test-runner-null)`: a new runner whose callbacks do nothing.
(define (test-runner-null)
  (let ((runner (%make-test-runner (%make-table 0 #f))))
    (test-runner-reset runner)
    (for-each (lambda (field) (%set-field! runner field void))
              '(on-test-begin on-test-end on-group-begin on-group-end on-bad-count on-bad-end-name
                on-final))
    runner))

;; The current runner, and the procedure that makes one.
(define %current-runner (box #f))

(define %runner-factory (box #f))

;;; `(test-runner-current [runner])`: the current runner or `#f`; with an operand, sets it.
(define test-runner-current
  (case-lambda
    (() (unbox %current-runner))
    ((runner)
     (when runner (%runner-fields 'test-runner-current runner))
     (set-box! %current-runner runner))))

;;; `(test-runner-factory [thunk])`: the procedure that makes new runners; with an operand, sets it.
(define test-runner-factory
  (case-lambda
    (() (or (unbox %runner-factory) test-runner-simple))
    ((factory)
     (%check-procedure 'test-runner-factory factory)
     (set-box! %runner-factory factory))))

;;; `(test-runner-create)`: a new runner from the factory.
(define (test-runner-create) ((test-runner-factory)))

(define (%active-runner who)
  (or (test-runner-current) (%error who "there is no test runner; call `test-begin` first")))

;;; `(test-runner-get)`: the current runner, or an error if there is none.
(define (test-runner-get) (%active-runner 'test-runner-get))

;; The last runner that `test-begin` made, once its `test-end` has removed it.
(define %finished-runner (box #f))

;;; `(test-runner-get)`: the current runner, or else the one that the last `test-end` removed.
(define (%lasting:test-runner-get)
  (or (test-runner-current) (unbox %finished-runner) (%active-runner 'test-runner-get)))

(define (%with-runner runner thunk)
  (let ((outer (test-runner-current)))
    (dynamic-wind (lambda () (test-runner-current runner))
                  thunk
                  (lambda () (test-runner-current outer)))))

;;; `(test-with-runner runner body ...)`: runs `body` with `runner` as the current one.
(define-syntax test-with-runner
  (syntax-rules ()
    ((_ runner body ...) (%with-runner runner (lambda () (if #f #f) body ...)))))

;;; `(test-runner-group-stack runner)`: the names of the open groups, innermost first.
(define (test-runner-group-stack runner)
  (map (lambda (group) (%group-name group)) (%runner-ref 'test-runner-group-stack runner 'groups)))

;;; `(test-runner-group-path runner)`: the names of the open groups, outermost first.
(define (test-runner-group-path runner)
  (%runner-fields 'test-runner-group-path runner)
  (reverse (test-runner-group-stack runner)))

;;; `(test-runner-pass-count runner)`: how many tests passed.
(define (test-runner-pass-count runner)
  (%runner-ref 'test-runner-pass-count runner 'pass))

;;; `(test-runner-fail-count runner)`: how many tests failed.
(define (test-runner-fail-count runner)
  (%runner-ref 'test-runner-fail-count runner 'fail))

;;; `(test-runner-xpass-count runner)`: how many tests passed although expected to fail.
(define (test-runner-xpass-count runner)
  (%runner-ref 'test-runner-xpass-count runner 'xpass))

;;; `(test-runner-xfail-count runner)`: how many tests failed as expected.
(define (test-runner-xfail-count runner)
  (%runner-ref 'test-runner-xfail-count runner 'xfail))

;;; `(test-runner-skip-count runner)`: how many tests were skipped.
(define (test-runner-skip-count runner)
  (%runner-ref 'test-runner-skip-count runner 'skip))

;;; `(test-runner-aux-value runner)`: the value that it keeps for its callbacks.
(define (test-runner-aux-value runner)
  (%runner-ref 'test-runner-aux-value runner 'aux))

;;; `(test-runner-aux-value! runner value)`: sets that value.
(define (test-runner-aux-value! runner value)
  (%runner-set! 'test-runner-aux-value! runner 'aux value))

;;; `(test-runner-on-test-begin runner)`: its `(proc runner)` before each test.
(define (test-runner-on-test-begin runner)
  (%runner-ref 'test-runner-on-test-begin runner 'on-test-begin))

;;; `(test-runner-on-test-begin! runner proc)`: sets that callback.
(define (test-runner-on-test-begin! runner proc)
  (%runner-set! 'test-runner-on-test-begin! runner 'on-test-begin proc))

;;; `(test-runner-on-test-end runner)`: its `(proc runner)` after each test.
(define (test-runner-on-test-end runner)
  (%runner-ref 'test-runner-on-test-end runner 'on-test-end))

;;; `(test-runner-on-test-end! runner proc)`: sets that callback.
(define (test-runner-on-test-end! runner proc)
  (%runner-set! 'test-runner-on-test-end! runner 'on-test-end proc))

;;; `(test-runner-on-group-begin runner)`: its `(proc runner name count)` when a group opens.
(define (test-runner-on-group-begin runner)
  (%runner-ref 'test-runner-on-group-begin runner 'on-group-begin))

;;; `(test-runner-on-group-begin! runner proc)`: sets that callback.
(define (test-runner-on-group-begin! runner proc)
  (%runner-set! 'test-runner-on-group-begin! runner 'on-group-begin proc))

;;; `(test-runner-on-group-end runner)`: its `(proc runner)` when a group closes.
(define (test-runner-on-group-end runner)
  (%runner-ref 'test-runner-on-group-end runner 'on-group-end))

;;; `(test-runner-on-group-end! runner proc)`: sets that callback.
(define (test-runner-on-group-end! runner proc)
  (%runner-set! 'test-runner-on-group-end! runner 'on-group-end proc))

;;; `(test-runner-on-bad-count runner)`: its `(proc runner actual expected)` for a wrong count.
(define (test-runner-on-bad-count runner)
  (%runner-ref 'test-runner-on-bad-count runner 'on-bad-count))

;;; `(test-runner-on-bad-count! runner proc)`: sets that callback.
(define (test-runner-on-bad-count! runner proc)
  (%runner-set! 'test-runner-on-bad-count! runner 'on-bad-count proc))

;;; `(test-runner-on-bad-end-name runner)`: its `(proc runner end-name begin-name)` for a wrong
;;; name.
(define (test-runner-on-bad-end-name runner)
  (%runner-ref 'test-runner-on-bad-end-name runner 'on-bad-end-name))

;;; `(test-runner-on-bad-end-name! runner proc)`: sets that callback.
(define (test-runner-on-bad-end-name! runner proc)
  (%runner-set! 'test-runner-on-bad-end-name! runner 'on-bad-end-name proc))

;;; `(test-runner-on-final runner)`: its `(proc runner)` after the outermost group.
(define (test-runner-on-final runner)
  (%runner-ref 'test-runner-on-final runner 'on-final))

;;; `(test-runner-on-final! runner proc)`: sets that callback.
(define (test-runner-on-final! runner proc)
  (%runner-set! 'test-runner-on-final! runner 'on-final proc))
