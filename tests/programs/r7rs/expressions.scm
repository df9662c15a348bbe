; Sections 4.1 and 4.2: the primitive and derived expressions.
(import (scheme base) (scheme write) (scheme case-lambda))
(include "examples.inc")

(examples
 (quote (a . #(b))) => (a . #(b))
 ((lambda all all) 1 2) => (1 2)
 ((lambda (a b . rest) (list a b rest)) 1 2 3) => (1 2 (3))
 (if '() 'yes 'no) => yes
 (if #f 'yes 'no) => no
 (let ((x 1)) (set! x (+ x 1)) x) => 2
 (begin 1 2 3) => 3

 (cond (#f 1) ((assv 2 '((2 . two))) => cdr) (else 3)) => two
 (cond (#f 1) (7)) => 7
 (cond (#f 1) (else 2 3)) => 3
 (let ((=> #f)) (cond (#t => 'plain))) => plain
 (case (* 2 3) ((2 3 5) 'prime) ((4 6) 'composite)) => composite
 (case #\a ((#\a) => char->integer) (else 0)) => 97
 (case 'z ((a) 1) (else => list)) => (z)
 (case (list 1) (((1)) 'equal) (else 'not-eqv)) => not-eqv
 (list (and) (and 1 2) (and #f (car '()))) => (#t 2 #f)
 (list (or) (or #f 2) (or 1 (car '()))) => (#f 2 1)
 (notes-of (lambda (note) (when #t (note 1) (note 2)) (when #f (note 3)))) => (1 2)
 (notes-of (lambda (note) (unless #f (note 1) (note 2)) (unless #t (note 3)))) => (1 2)
 (cond-expand ((and r7rs (not no-such-feature)) 'yes) (else 'no)) => yes
 (cond-expand ((library (no such library)) 1) ((or (library (scheme char))) 2)) => 2

 (let ((x 1)) (let ((x 2) (y x)) (list x y))) => (2 1)
 (let ((x 1)) (let* ((x 2) (y x)) (list x y))) => (2 2)
 (letrec ((ping (lambda (n) (if (= n 0) 'ping (pong (- n 1)))))
          (pong (lambda (n) (if (= n 0) 'pong (ping (- n 1))))))
   (ping 5)) => pong
 (letrec* ((a 1) (b (+ a 1))) b) => 2
 (letrec* ((early (lambda () late)) (a (early)) (late (list 1))) a) fails "before"
 (let-values (((a b) (values 1 2)) ((c . d) (values 3 4)) (e (values))) (list a b c d e))
 => (1 2 3 (4) ())
 (let ((a 1)) (let-values (((a) 2) ((b) a)) b)) => 1
 (let*-values (((a b) (values 1 2)) ((a) (+ a b))) a) => 3
 (let-values (((a b) (values 1 2 3))) a) fails "2"

 (do ((i 0 (+ i 1)) (sum 0 (+ sum i)) (fixed 'same)) ((= i 5) (list sum fixed))) => (10 same)
 (map (lambda (thunk) (thunk))
      (do ((i 0 (+ i 1)) (thunks '() (cons (lambda () i) thunks))) ((= i 3) thunks))) => (2 1 0)
 (let count ((n 3)) (if (= n 0) '() (cons n (count (- n 1))))) => (3 2 1)

 `(1 ,(+ 1 1) ,@(list 3 4) . ,(+ 2 3)) => (1 2 3 4 . 5)
 `#(a ,@'(b c) ,'d) => #(a b c d)
 (quasiquote (a (unquote (+ 1 1)) (unquote-splicing '(3)))) => (a 2 3)
 `(a `(b ,(c ,(+ 1 2)))) => (a `(b ,(c 3))))

(define arity
  (case-lambda (() 'none) ((a) 'one) ((a b c . more) more) (all (length all))))

(examples
 (list (arity) (arity 1) (arity 1 2) (arity 1 2 3 4)) => (none one 2 (4))
 (apply arity '(1 2 3)) => ()
 (apply (case-lambda ((a) 1) ((a b) 2)) '()) fails "0"
 (apply (lambda (a b) a) '(1)) fails "2"
 ((car (list 5)) 1) fails "procedure")

(display "done\n")
