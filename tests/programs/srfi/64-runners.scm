; SRFI 64: what a runner is told.
(import (scheme base) (scheme write) (srfi 64))
(include "../r7rs/examples.inc")

;; What `observe` makes of the runner after each test of the body.
(define-syntax observed
  (syntax-rules ()
    ((_ observe body ...)
     (notes-of (lambda (note)
                 (let ((runner (test-runner-null)))
                   (test-runner-on-test-end! runner (lambda (runner) (note (observe runner))))
                   (test-with-runner runner body ...)))))))

(define-syntax kinds
  (syntax-rules () ((_ body ...) (observed test-result-kind body ...))))

(define (three-tests) (test-assert "a" #t) (test-assert "b" #t) (test-assert "c" #t))

(define callbacks
  (list (list 'begin test-runner-on-test-begin test-runner-on-test-begin! test-on-test-begin-simple)
        (list 'end test-runner-on-test-end test-runner-on-test-end! test-on-test-end-simple)
        (list 'open
              test-runner-on-group-begin
              test-runner-on-group-begin!
              test-on-group-begin-simple)
        (list 'close test-runner-on-group-end test-runner-on-group-end! test-on-group-end-simple)
        (list 'count test-runner-on-bad-count test-runner-on-bad-count! test-on-bad-count-simple)
        (list 'name
              test-runner-on-bad-end-name
              test-runner-on-bad-end-name!
              test-on-bad-end-name-simple)
        (list 'final test-runner-on-final test-runner-on-final! test-on-final-simple)))

(define (counts runner)
  (map (lambda (count) (count runner))
       (list test-runner-pass-count test-runner-fail-count test-runner-xpass-count
             test-runner-xfail-count test-runner-skip-count)))

(examples
 (kinds (test-assert 1) (test-assert #f) (test-assert (car 1))) => (pass fail fail)
 (kinds (test-eq 'a 'a) (test-eqv (list 1) (list 1)) (test-equal "n" (list 1) (list 1)))
 => (pass fail pass)
 (kinds (test-approximate 1 1.05 0.1) (test-approximate "n" 1 1.2 0.1)) => (pass fail)
 (kinds (test-error (car 1)) (test-error #t 1) (test-error "n" symbol? (raise 1)))
 => (pass fail fail)
 (kinds (test-expect-fail 2) (test-assert #f) (test-assert #t) (test-assert #t))
 => (xfail xpass pass)
 (kinds (test-skip "b") (three-tests)) => (pass skip pass)
 (kinds (test-skip (test-match-nth 2 2)) (three-tests)) => (pass skip skip)
 (kinds (test-skip (test-match-any "a" (test-match-name "c"))) (three-tests)) => (skip pass skip)
 (kinds (test-skip (test-match-all "b" 2)) (three-tests)) => (pass skip pass)
 (kinds (test-group "g" (test-skip "a")) (test-skip "h") (test-group "h" (car 1)) (three-tests))
 => (pass pass pass)
 (kinds (test-apply "c" three-tests)) => (skip skip pass)
 (observed test-passed? (test-assert #t) (test-assert #f)) => (#t #f)
 (observed test-runner-test-name (test-assert "n" #t) (test-assert #t)) => ("n" "")
 (observed (lambda (runner) (list (test-runner-group-path runner) (test-runner-group-stack runner)))
           (test-group "a" (test-group "b" (test-assert #t))))
 => ((("a" "b") ("b" "a")))
 (observed (lambda (runner) (map (lambda (key) (test-result-ref runner key 'none))
                                 '(expected-value actual-value actual-error)))
           (test-eqv 1 2))
 => ((1 2 none))
 (observed counts (test-assert #t) (test-skip 1) (test-assert #t)
           (test-runner-reset (test-runner-get))
           (test-assert #f))
 => ((1 0 0 0 0) (1 0 0 0 1) (0 1 0 0 0))
 (notes-of (lambda (note)
             (guard (c (#t (note c)))
               (kinds (test-group-with-cleanup "g" (define x 'cleaned) (raise 'raised) (note x))))))
 => (cleaned raised)

 (notes-of (lambda (note)
             (let ((runner (test-runner-null)))
               (for-each (lambda (row)
                           ((list-ref row 2)
                            runner
                            (lambda (runner . rest) (note (cons (car row) rest)))))
                         callbacks)
               (test-with-runner runner (test-begin "a" 2) (test-assert #t) (test-end "b")))))
 => ((open "a" 2) (begin) (end) (name "b" "a") (count 1 2) (close) (final))
 (map (lambda (row) (eq? ((list-ref row 1) (test-runner-simple)) (list-ref row 3))) callbacks)
 => (#t #t #t #t #t #t #t)
 (let ((runner (test-runner-null)))
   (test-runner-aux-value! runner 'kept)
   (test-result-set! runner 'a 1)
   (test-result-set! runner 'b 2)
   (test-result-remove runner 'a)
   (let ((before (test-result-alist runner)))
     (test-result-clear runner)
     (list (test-runner-aux-value runner) before (test-result-alist runner))))
 => (kept ((b . 2)) ())
 (let ((runner (test-runner-null)))
   (test-runner-factory (lambda () runner))
   (list (eq? (test-runner-create) runner) (test-runner? runner) (test-runner-current)))
 => (#t #t #f)
 (test-read-eval-string "(+ 1 2)") => 3)

(misuses (test-end) (test-runner-get) (test-skip 1) (test-runner-pass-count 1) (test-match-any 'a)
         (test-runner-current 1) (test-read-eval-string "1 2"))

(display "done\n")
