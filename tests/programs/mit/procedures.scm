; MIT Scheme's procedures, in the default environment.
(declare (usual-integrations))
(include "../r7rs/examples.inc")

(examples
 (list (list-search-positive '(1 2 4) even?) (list-search-negative '(2 3) even?)) => (2 3)
 (list (keep-matching-items '(1 2 3) odd?) (delete-matching-items '(1 2 3) odd?)) => ((1 3) (2))
 (list (for-all? '(1 2) odd?) (for-all? '() odd?) (there-exists? '(1 2) even?)) => (#f #t #t)
 (list (del-assq 'a '((a . 1) (b . 2) (a . 3))) (del-assv 1.5 '((1.5))) (del-assoc "a" '(("a") (b))))
 => (((b . 2)) () ((b)))
 (changed (tree-copy '((a) (b) (1.5) ("c") (d)))
          (lambda (entries) (del-assq! 'b entries) (del-assv! 1.5 entries) (del-assoc! "c" entries)))
 => ((a) (d))
 (map alist? '(((a . 1)) (a) ())) => (#t #f #t)
 ((association-procedure string-ci=? cadr) "B" '((1 "a") (2 "b"))) => (2 "b")
 ((member-procedure =) 2.0 '(1 2 3)) => (2 3)
 ((delete-member-procedure list-deletor =) 2.0 '(1 2 3)) => (1 3)
 ((list-deletor! odd?) (list 1 2 3)) => (2)
 (changed (list 1 2 3) except-last-pair!) => (1 2)
 (make-initialized-vector 3 square) => #(0 1 4)
 (list (subvector '#(a b c) 1 2) (vector-head '#(a b c) 1) (vector-tail '#(a b c) 1)) => (#(b) #(a) #(b c))
 (let ((grown (vector-grow '#(a b) 4))) (list (vector-length grown) (vector-head grown 2))) => (4 #(a b))
 (list (vector-first '#(a b c)) (vector-last '#(a b c))) => (a c)
 (changed (vector 1 2 3) (lambda (items) (subvector-fill! items 1 2 0))) => #(1 0 3)
 (changed (vector 1 2 3) (lambda (items) (subvector-move-left! items 1 3 items 0))) => #(2 3 3)
 (stream->list (stream-head prime-numbers-stream 10)) => (2 3 5 7 11 13 17 19 23 29)
 (stream->list (stream-last-pair (stream-head prime-numbers-stream 3))) => (5)
 (list (stream-reduce-left - 0 (stream 1 2 3)) (stream-reduce-right - 0 (stream 1 2 3))) => (-4 2))

(define table (make-1d-table))
(1d-table/put! table 'a 1)
(1d-table/put! table 'b 2)
(1d-table/remove! table 'b)
(2d-put! 'row 'column 1)
(2d-put! 'row 'gone 2)
(2d-remove! 'row 'gone)

(examples
 (list (1d-table? table) (1d-table? '()) (1d-table/alist table)) => (#t #f ((a . 1)))
 (list (1d-table/get table 'a 0) (1d-table/get table 'b 0)) => (1 0)
 (map (lambda (key) (1d-table/lookup table key - list)) '(a b)) => (-1 ())
 (list (2d-get 'row 'column) (2d-get 'row 'gone) (2d-get 'column 'row)) => (1 #f #f)
 (list (2d-get-alist-x 'row) (2d-get-alist-y 'column)) => (((column . 1)) ((row . 1)))
 (cell-contents (changed (make-cell 1) (lambda (cell) (set-cell-contents! cell 2)))) => 2
 (let ((pair (weak-cons 'a 'b)))
   (weak-set-car! pair 1)
   (weak-set-cdr! pair 2)
   (list (weak-pair? pair) (weak-pair? '(1)) (weak-pair/car? pair) (weak-car pair) (weak-cdr pair)))
 => (#t #f #t 1 2))

(examples
 (let () (import (only (microlisp mit) string)) (string 1 'a "b" #\c)) => "1abc"
 (list (string* '(1 (2))) (symbol 'a "-" 1) (intern "Ab")) => ("1(2)" a-1 ab)
 (list (write-to-string '("a")) (read-from-string "(1) 2")) => ("(\"a\")" (1))
 (list (map char-ascii? '(#\a #\xe9)) (map char-alphanumeric? '(#\a #\1 #\-))) => ((#t #f) (#t #t #f))
 (list (char->digit #\7) (char->digit #\F 16) (char->digit #\8 8) (char->digit #\-)) => (7 15 #f #f)
 (list (digit->char 7) (digit->char 11 16) (digit->char 10)) => (#\7 #\b #f)
 (list (string-search-forward "an" "banana" 2) (string-search-forward "x" "banana")) => (3 #f)
 (list (string-search-backward "an" "banana" 6) (string-search-backward "an" "banana" 4)) => (5 3)
 (list (string-search-all "ana" "banana") (substring? "nan" "banana") (substring? "x" "")) => ((1 3) #t #f)
 (list (string-head "abc" 1) (string-tail "abc" 1) (string-pad-left "12345" 3)) => ("a" "bc" "345")
 (list (burst-string "a b  c" #\space #f) (burst-string "a,,b" #\, #t)) => (("a" "b" "" "c") ("a" "b"))
 ((string-splitter) " a b  c") => ("a" "b" "c")
 ((string-splitter 'delimiter #\: 'allow-runs? #f) "a::b") => ("a" "" "b")
 ((string-joiner* 'infix ", " 'prefix "<") '("a" "b")) => "<a, <b"
 (list ((string-joiner 'suffix ";") "a" "b") (decorated-string-append "(" " " ")" '("a" "b")))
 => ("a;b;" "(a) (b)")
 (map exact-nonnegative-integer? '(0 -1 1.0 a)) => (#t #f #f #f)
 (list (map exact-positive-integer? '(0 1)) (map exact-rational? '(1/2 0.5))) => ((#f #t) (#t #f))
 (list (floor->exact -2.5) (ceiling->exact 2.5) (round->exact 2.5) (truncate->exact -2.5)) => (-3 3 2 -2)
 (list (log2 8) (log10 1000) (fix:lsh 8 -1) (fix:lsh 8 1) (flo:+ 1.0 2.0)) => (3.0 3.0 4 16 3.0))

(define (greet name #!optional greeting mark #!rest others)
  (list (if (default-object? greeting) 'hello greeting) name (default-object? mark) others))
(define level (make-settable-parameter 1))
(define counter
  (make-entity (lambda (self step) (set-entity-extra! self (+ (entity-extra self) step))) 0))
(define hook (make-apply-hook + 'sum))

(examples
 (list (greet 'a) (greet 'a 'hi) (greet 'a #!default '! 1 2))
 => ((hello a #t ()) (hi a #t ()) (hello a #f (1 2)))
 ((named-lambda (all #!rest operands) operands) 1 2) => (1 2)
 ((lambda (#!optional one) one) 1 2) fails "too many operands"
 (list (eq? unspecific (if #f #f)) ((constant-procedure 1) 2 3)) => (#t 1)
 (parameterize* (list (cons level 2)) level) => 2
 (begin (counter 2) (counter 3) (entity-extra counter)) => 5
 (map (lambda (each) (list (entity? each) (apply-hook? each))) (list counter hook car))
 => ((#t #f) (#f #t) (#f #f))
 (begin (set-entity-procedure! hook *) (list (hook 2 3) (eq? (entity-procedure hook) *))) => (6 #t)
 (condition/report-string (ignore-errors (lambda () (error "no good:" "text" 'x)))) => "no good: \"text\" x"
 (let () (import (only (microlisp mit) error?)) (error? (ignore-errors (lambda () (vector-ref '#() 0)))))
 => #t
 (call-with-escape-continuation
  (lambda (leave)
    (bind-condition-handler (list condition-type:error)
        (lambda (raised) (leave (access-condition raised 'irritants)))
      (lambda () (bind-condition-handler '() list (lambda () (error "declined" 1 2)))))))
 => (1 2)
 (with-output-to-string (lambda () (display "a") (warn "careful:" "b"))) => "a\n;Warning: careful: \"b\"\n"
 (guarantee pair? '(1) 'walk) => (1)
 (guarantee pair? 1 'walk) fails "walk: this operand has the wrong type"
 (error:wrong-type-argument 1 "list" 'walk) fails "walk: this operand has the wrong type"
 (error:bad-range-argument 1 'walk) fails "walk: this operand is out of range"
 (notes-of (lambda (note) (note (with-timings (lambda () 'value) (lambda times (note (length times)))))))
 => (3 value)
 (string-prefix? ";process time: " (with-output-to-string (lambda () (show-time list)))) => #t
 (internal-time/ticks->seconds 1500) => 1.5)

(misuses (list-search-positive 1 odd?) (subvector '#(1) 0 2) (vector-grow '#(1) 0) (vector-last '#())
         (1d-table/get '() 1 2) (weak-car '(1)) (digit->char 1 99) (string-search-all 'a "a")
         (string-splitter 'colour 1) (round->exact +inf.0) (entity-extra car))
