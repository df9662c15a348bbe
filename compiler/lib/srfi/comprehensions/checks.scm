;; SRFI 78: checks that report as they run.

(define %srfi-78-mode 'report)
(define %srfi-78-passes 0)
(define %srfi-78-failures 0)
;; A thunk that shows it again, or #f.
(define %srfi-78-first-failure #f)

;;; `(check expression => expected)`: compares the two values with `equal?`, or with `same?` if the
;;; arrow is written `(=> same?)`, and reports and counts the outcome.
(define-syntax check
  (syntax-rules (=>)
    ((_ expression => expected) (check expression (=> equal?) expected))
    ((_ expression (=> same?) expected)
     (unless (eq? %srfi-78-mode 'off)
       (let* ((compare same?) (wanted expected))
         (%srfi-78-begin 'expression)
         (let ((actual expression))
           (if (compare actual wanted)
               (%srfi-78-pass actual #f)
               (%srfi-78-fail 'expression actual wanted #t))))))))

;;; `(check-ec qualifier ... expression => expected [(variable ...)])`: one check over all the
;;; bindings of a comprehension. It stops at the first that fails, and shows the variables there.
(define-syntax check-ec
  (syntax-rules (=>)
    ((_ qualifier ... expression => expected)
     (check-ec qualifier ... expression (=> equal?) expected ()))
    ((_ qualifier ... expression (=> same?) expected)
     (check-ec qualifier ... expression (=> same?) expected ()))
    ((_ qualifier ... expression => expected (shown ...))
     (check-ec qualifier ... expression (=> equal?) expected (shown ...)))
    ((_ qualifier ... expression (=> same?) expected (shown ...))
     (unless (eq? %srfi-78-mode 'off)
       (let ((cases 0) (actual #f))
         (unless (first-ec #f
                           qualifier ...
                           (:let compare same?)
                           (:let wanted expected)
                           (begin (set! actual expression) (set! cases (+ cases 1)))
                           (not (compare actual wanted))
                           (let ((bindings (list (list 'shown shown) ...)))
                             (%srfi-78-fail (list 'let bindings 'expression) actual wanted #f)
                             #t))
           (%srfi-78-begin 'expression)
           (%srfi-78-pass actual cases)))))))

(define (%srfi-78-show-expression expression)
  (newline)
  (write expression)
  (display " => "))

;; The expression is shown before it runs, in case it never ends.
(define (%srfi-78-begin expression)
  (when (eq? %srfi-78-mode 'report) (%srfi-78-show-expression expression)))

(define (%srfi-78-pass actual cases)
  (set! %srfi-78-passes (+ %srfi-78-passes 1))
  (when (eq? %srfi-78-mode 'report)
    (write actual)
    (display " ; correct")
    (when cases (for-each display (list " (" cases (if (= cases 1) " case" " cases") " checked)")))
    (newline)))

(define (%srfi-78-fail expression actual expected begun?)
  (define (show with-expression?)
    (when with-expression? (%srfi-78-show-expression expression))
    (write actual)
    (display " ; *** failed ***\n ; expected result: ")
    (write expected)
    (newline))
  (set! %srfi-78-failures (+ %srfi-78-failures 1))
  (unless %srfi-78-first-failure (set! %srfi-78-first-failure (lambda () (show #t))))
  (case %srfi-78-mode
    ((report) (show (not begun?)))
    ((report-failed) (show #t))))

;;; `(check-report)`: shows how many checks have passed and failed, and the first that failed.
(define (check-report)
  (unless (eq? %srfi-78-mode 'off)
    (for-each display
              (list "\n; *** checks *** : " %srfi-78-passes " correct, " %srfi-78-failures " failed."))
    (if (and %srfi-78-first-failure (not (eq? %srfi-78-mode 'summary)))
        (begin (display " First failed example:\n") (%srfi-78-first-failure))
        (newline))))

;;; `(check-set-mode! mode)`: says what is shown: `report` (all, as at first), `report-failed`,
;;; `summary`, or `off`, in which no check runs.
(define (check-set-mode! mode)
  (unless (memq mode '(off summary report-failed report))
    (%expected 'check-set-mode! "off, summary, report-failed or report" mode))
  (set! %srfi-78-mode mode))

;;; `(check-reset!)`: forgets the checks so far.
(define (check-reset!)
  (set! %srfi-78-passes 0)
  (set! %srfi-78-failures 0)
  (set! %srfi-78-first-failure #f))

;;; `(check-passed? count)`: whether exactly `count` checks have run, and all of them passed.
(define (check-passed? count)
  (and (= %srfi-78-failures 0) (= %srfi-78-passes count)))
