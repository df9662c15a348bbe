; Chez Scheme's procedures, as `(chezscheme)` has them.
(import (chezscheme) (only (scheme base) error-object? error-object-message))
(include "../r7rs/examples.inc")

(define (shown thunk)
  (guard (raised (#t (with-output-to-string (lambda () (display-condition raised))))) (thunk)))
(define (near? one other) (< (magnitude (- one other)) 1e-12))

(examples
 (list (andmap + '()) (andmap + '(1 2) '(3 4)) (andmap odd? '(1 2))) => (#t 6 #f)
 (list (ormap + '()) (ormap memv '(1 2) '((0) (2 3)))) => (#f (2 3))
 (map atom? '(a () (a) #(1))) => (#t #t #f #t)
 (enumerate '(a b c)) => (0 1 2)
 (subst 'x '(1) '((1) (2 (1)) #((1)))) => (x (2 x) #((1)))
 (list (substv 0 1.5 '(1.5 . 1.5)) (substq 'b 'a '(a (a)))) => ((0 . 0) (b (b)))
 (changed (list 1 '(2) 3) (lambda (items) (remove! '(2) items))) => (1 3)
 (list (remq! 'a (list 'a 'b 'a)) (remv! 2.0 (list 2 2.0))) => ((b) (2))
 (list* 1 2 '(3)) => (1 2 3)
 (sort < '(3 1 2)) => (1 2 3)
 (begin (putprop 'sky 'colour 'grey) (putprop 'sky 'colour 'blue) (property-list 'sky)) => (colour blue)
 (list (getprop 'sky 'colour) (getprop 'sky 'size) (getprop 'sea 'size 0)) => (blue #f 0)
 (begin (remprop 'sky 'colour) (property-list 'sky)) => ()
 (map gensym? (list (gensym) '#{point k2} 'point "g1")) => (#t #t #f #f)
 (map uninterned-symbol? (list (gensym) 'a)) => (#t #f)
 (gensym->unique-string '#{point k2}) => "k2"
 (eq? '#{point k2} (with-input-from-string "#{point k2}" read)) => #t
 (eq? '#{point k2} '#{point k3}) => #f
 (char- #\e #\a) => 4
 (changed (string-copy "....") (lambda (text) (string-copy! "abcd" 2 text 1 2))) => ".cd."
 (changed (string-copy "abcd") (lambda (text) (substring-fill! text 1 3 #\-))) => "a--d"
 (list (string-truncate! (string #\a #\b) 1) (bytevector-truncate! (bytevector 1 2) 1)) => ("a" #vu8(1))
 (list (vector-copy '#(1 2 3) 1 1) (vector-copy '#(1))) => (#(2) #(1))
 (fxvector->list (changed (make-fxvector 2 7) (lambda (items) (fxvector-set! items 1 8)))) => (7 8)
 (list (fxvector-ref '#vfx(4 5) 1) (flvector-ref '#vfl(0.5) 0)) => (5 0.5))

(examples
 (list (1- 5) (fx1+ 5) (fx1- 5) (fx/ 7 2) (fxmodulo -7 2) (logor 1 4)) => (4 6 4 3 1 5)
 (list (map nonnegative? '(-1 0 1)) (map nonpositive? '(-1 0 1))) => ((#f #t #t) (#t #t #f))
 (list (map bignum? (list 1 (expt 2 70) 1e30)) (map ratnum? '(1 1/2 0.5))) => ((#f #t #f) (#f #t #f))
 (list (fxsll 3 2) (fxsrl 12 2) (fxsra -12 2) (fxsrl -1 58)) => (12 3 -3 7)
 (= (fxsll 1 60) (fx+/wraparound (most-positive-fixnum) 1) (most-negative-fixnum)) => #t
 (= (fx-/wraparound (most-negative-fixnum) 1) (most-positive-fixnum)) => #t
 (fx*/wraparound (expt 2 59) 4) => 0
 (list (logbit0 1 7) (logbit1 3 1)) => (5 9)
 (map flonum->fixnum '(2.7 -2.7)) => (2 -2)
 (map decode-float '(-1.5 0.0 5e-324)) => (#(6755399441055744 -52 -1) #(0 0 1) #(1 -1074 1))
 (list (isqrt 17) (isqrt 16.0) (expt-mod 3 (expt 10 30) 7) (expt-mod 2 0 1)) => (4 4.0 4 0)
 (list (conjugate 1+2i) (magnitude-squared 3+4i)) => (1-2i 25)
 (list (sinh 0) (cosh 0) (tanh 0) (acosh 1)) => (0 1 0 0)
 (map near? (list (asinh (sinh 2)) (acosh (cosh 2.0)) (atanh (tanh 0.5))) '(2 2 0.5)) => (#t #t #t)
 (map near? (list (cosh (acosh 0.5)) (tanh (atanh 2)) (sinh +i)) (list 0.5 2 (* +i (sin 1)))) => (#t #t #t)
 (let* ((seed (random-seed)) (first (random (expt 10 20))))
   (random-seed seed)
   (= first (random (expt 10 20))))
 => #t)

(examples
 (shown (lambda () (errorf 'walk "no ~s in ~a" "x" '(y)))) => "Exception in walk: no \"x\" in (y)"
 (shown (lambda () (error 'walk "stuck" "here"))) => "Exception in walk: stuck with irritant \"here\""
 (shown (lambda () (error #f "stuck" 1 2))) => "Exception: stuck with irritants (1 2)"
 (shown (lambda () (raise 5))) => "Exception occurred with non-condition value 5"
 (shown (lambda () (raise (make-error)))) => "Exception occurred with condition components:\n  0. &error"
 (shown (lambda () (warningf 'walk "~a left" 3))) => "Warning in walk: 3 left"
 (shown (lambda () (syntax-error '(a b) "odd " "form"))) => "Exception: odd form (a b)"
 (guard (raised (#t (assertion-violation? raised))) (assertion-violationf 'walk "~s" 1)) => #t
 (with-exception-handler condition-irritants (lambda () (warning 'walk "slow" 1 2))) => (1 2))

(examples
 (let ((port (open-output-string)))
   (fresh-line port)
   (display "a" port)
   (fresh-line port)
   (fresh-line port)
   (let ((first (get-output-string port))) (list first (get-output-string port))))
 => ("a\n" "")
 (let ((outer (current-output-port)))
   (with-output-to-string (lambda () (write (eq? outer (console-output-port))))))
 => "#t"
 (list (eq? (console-input-port) (current-input-port)) (eq? (console-error-port) (current-error-port)))
 => (#t #t)
 (map path-parent '("a/b/c.ss" "c" "/c")) => ("a/b" "" "/")
 (map path-last '("a/b.c" "a/b/")) => ("b.c" "")
 (map path-root '("a.b/c.d.e" "a.b/c" "..")) => ("a.b/c.d" "a.b/c" "..")
 (map path-extension '("a.b/c.d" "a.b/c")) => ("d" "")
 (list (map path-first '("a/b/c" "/a" "a")) (map path-rest '("a/b/c" "a"))) => (("a" "/" "") ("b/c" "a"))
 (map path-absolute? '("/a" "a" "")) => (#t #f #f)
 (list (directory-separator? (directory-separator)) (directory-separator? #\a)) => (#t #f)
 (parameterize ((current-directory "tests/programs/chez"))
   (list (file-regular? "procedures.scm") (file-directory? "procedures.scm") (file-directory? ".")
         (file-symbolic-link? "none") (and (member "procedures.scm" (directory-list ".")) #t)))
 => (#t #f #t #f #t)
 (list (file-exists? "procedures.scm") (delete-file "no such file") (delete-directory "no such one"))
 => (#f #f #f)
 (delete-file "no such file" #t) fails "no such file"
 (let ((part (list 1)))
   (with-output-to-string
    (lambda () (write (list part part)) (parameterize ((print-graph #t)) (write (list part part))))))
 => "((1) (1))(#0=(1) #0#)"
 (command-line-arguments) => ()
 (let* ((before (cpu-time)) (after (cpu-time))) (<= 0 before after)) => #t
 (date-and-time (make-date 0 5 4 3 2 1 2001 0)) => "Tue Jan  2 03:04:05 2001"
 (scheme-version-number) gives (10 0 0)
 (list (machine-type) (threaded?)) => (pb #f)
 (map (lambda (setting) (let ((old (setting))) (parameterize ((setting 'new)) (eq? old (setting)))))
      (list optimize-level debug-level compile-imported-libraries generate-inspector-information
            collect-request-handler print-gensym print-brackets print-vector-length
            print-length print-level pretty-line-length library-directories source-directories))
 => (#f #f #f #f #f #f #f #f #f #f #f #f #f)
 (let ((kept (list 1))) (collect) kept) => (1))

(misuses (annotation-source 1) (enumerate 1) (getprop "a" 'b) (vector-copy '#(1) 1 1) (isqrt -1) (flonum->fixnum 1e30)
         (path-last 'a) (gensym->unique-string 'a) (sinh 'a) (random-seed 0))
