; The names that the default environment has beyond the report and the SRFIs.
(include "../r7rs/examples.inc")

(define setting 'outer)
(define (current-setting) setting)

(examples
 (list true false nil (identity 'same)) => (#t #f () same)
 (map (lambda (step) (step 5)) (list 1+ inc add1 -1+ dec sub1 cube)) => (6 6 6 4 4 4 125)
 (eq? (void 1 2) (if #f #f)) => #t
 (list (random 1) (exact? (random 10)) (inexact? (random 1.0)) (< -1 (random 2.5) 2.5))
 => (0 #t #t #t)
 (let* ((start (runtime)) (end (runtime))) (and (inexact? start) (<= start end))) => #t
 (exact-integer? (real-time-clock)) => #t
 (list (eval 'setting user-initial-environment)
       (eval 'setting system-global-environment)
       (eval 'nil))
 => (outer outer ())
 (list (symbol<? 'a 'b) (symbol<? 'b 'a) (symbol-append 'a '- 'b)) => (#t #f a-b)
 (let ((new (gensym 'x)))
   (list (symbol? new) (eq? new (gensym 'x)) (eq? new (string->symbol (symbol->string new)))))
 => (#t #f #f)

 (assert (+ 1 1)) => 2
 (assert (= 1 2)) fails "assertion failed"
 (assert #f "own words" 1) fails "own words"
 (error 'transfer "no funds:" 5) fails "transfer: no funds:"
 (error #f "anonymous") fails "anonymous"
 ((named-lambda (pair a . rest) (cons a rest)) 1 2) => (1 2)
 (list (fluid-let ((setting 'inner)) (current-setting)) setting) => (inner outer)
 (guard (c (#t setting)) (fluid-let ((setting 'inner)) (raise 0))) => outer

 (list (fold-left list 0 '(1 2)) (fold-left list 0 '(1 2) '(a b))) => (((0 1) 2) ((0 1 a) 2 b))
 (list (reduce-left - 0 '(10 2 3)) (reduce-left - 0 '())) => (5 0)
 (list (list-head '(1 2 3) 2) (sublist '(1 2 3) 1 2) (except-last-pair '(1 2 3)))
 => ((1 2) (2) (1 2))
 (list (sort '(2 3 1) <) (sort #(2 3 1) >) (sort < '(2 1))) => ((1 2 3) #(3 2 1) (1 2))
 (let ((items (list 2 1)) (cells (vector 2 1))) (sort! items <) (sort! cells <) (list items cells))
 => ((1 2) #(1 2))

 (call-with-output-string (lambda (port) (write-line "a" port))) => "\"a\"\n"
 (with-output-to-string (lambda () (format #t "~a" 1) (write-line 2))) => "12\n"
 (call-with-input-string "(a)" read) => (a)
 (list (string-split "a,,b," #\,) (string-split "" char-whitespace?)) => (("a" "" "b" "") ("")))

(misuses
 (inc 'a) (-1+ "1") (random 0) (symbol<? "a" 'b) (symbol-append 1) (gensym 1) (fold-left + 0 1)
 (list-head '(1) 2) (sublist '(1) 2 1) (except-last-pair '()) (sort 1 <) (sort '(1) 1)
 (call-with-output-string 1) (with-output-to-string 1) (write-line 1 1) (string-split "a" ","))

(display "done\n")
