; SRFI 166: the core, and pretty printing.
(import (scheme base) (scheme char) (scheme write) (srfi 166 base) (srfi 166 pretty))
(include "../r7rs/examples.inc")

(define (shown . formatters) (map (lambda (formatter) (show #f formatter)) formatters))
(define ring (let ((items (list 1 #(2)))) (set-cdr! (cdr items) items) items))
(define twice (let ((shared (list 1))) (list shared shared)))
(define level (make-state-variable "level" 0))
(define fixed (make-state-variable "fixed" 0 #t))

(examples
 (show #f "a" #\b 1 '("c" #\d) (written "e") (displayed "f") nothing (each-in-list '(1 2)))
 => "ab1(\"c\" #\\d)\"e\"f12"
 (let ((port (open-output-string))) (show port 1 nl) (get-output-string port)) => "1\n"
 (shown (written ring) (written-shared twice) (written-simply twice)
        (trimmed/lazy 12 (written-simply ring)) (trimmed/lazy 3 (pretty-simply ring)))
 => ("#0=(1 #(2) . #0#)" "(#0=(1) #0#)" "((1) (1))" "(1 #(2) 1 #(" "(1 ")
 (shown (pretty ''a) (pretty-shared twice) (pretty-with-color 1)
        (with ((width 12)) "> " (pretty '(list one two))))
 => ("'a\n" "(#0=(1) #0#)\n" "1\n" "> (list one\n        two)\n")
 (shown (with ((radix 16)) '(255 x)) (with ((radix 3)) 5) (with ((precision 1)) #(1/4 2)))
 => ("(#xff x)" "5" "#(0.2 2.0)")
 (shown (escaped "a\"\\") (escaped "it's" #\' #f)
        (escaped "a\n" #\" #\\ (lambda (one) (and (eqv? one #\newline) #\n)))
        (maybe-escaped "ab" char-whitespace?) (maybe-escaped "a b" char-whitespace?))
 => ("a\\\"\\\\" "it''s" "a\\n" "ab" "\"a b\"")

 (shown (numeric 255 16) (numeric -2/3 10 3) (numeric 5 10 #f #t) (numeric 1+2i 10 1)
        (numeric -1234.5 10 2 '("(" . ")") 3 #\.) (numeric/comma 12345678 '(3 2))
        (numeric/comma -123456) (numeric -inf.0 10 2) (numeric 1.5 2))
 => ("ff" "-0.667" "+5" "1.0+2.0i" "(1.234,50)" "1,23,45,678" "-123,456" "-inf.0" "1.1")
 (shown (with ((sign-rule #t) (comma-rule 2) (comma-sep #\_) (decimal-sep #\,)) (numeric 123.5))
        (with ((decimal-align 4)) (numeric -1.5) (numeric 10)))
 => ("+1_23,5" " -1.5 10")
 (shown (numeric/si 1500) (numeric/si 1536 1024 " ") (numeric/si 999999) (numeric/si -0.0025)
        (numeric/si 0) (numeric/fitted 4 1.5 10 2) (numeric/fitted 4 10.5 10 2))
 => ("1.5k" "1.5 Ki" "1M" "-2.5m" "0" "1.50" "#.##")

 (show #f fl "a" (space-to 3) "b" (tab-to 3) "c" (tab-to) "d" fl fl) => "a  b  c d\n"
 (shown (joined displayed '(1 2) ",") (joined/prefix written '("a") "/")
        (joined/suffix displayed '(1 2) ";") (joined/suffix displayed '() ";")
        (joined/last displayed list '(1 2) " ") (joined/dot displayed list '(1 . 2))
        (joined/range displayed 1 4 "<") (trimmed/lazy 3 (joined/range displayed 8)))
 => ("1,2" "/\"a\"" "1;2;" "" "1 (2)" "1(2)" "1<2<3" "891")
 (map (lambda (sized) (show #f (with ((pad-char #\.)) (sized 4 "a") "|" (sized 4 "abc" "defg"))))
      (list padded padded/right padded/both trimmed trimmed/right trimmed/both
            fitted fitted/right fitted/both))
 => ("...a|abcdefg" "a...|abcdefg" ".a..|abcdefg" "a|defg" "a|abcd" "a|bcde"
     "...a|defg" "a...|abcd" ".a..|bcde")
 (show #f (with ((ellipsis "~")) (trimmed 3 "abcd") " " (trimmed/both 4 "abcdefg"))) => "~cd ~cd~"

 (show #f "a\nbc" (fn (row (column col)) (list row column))) => "a\nbc(1 2)"
 (show #f (with ((level 1)) (fn (level) level)) (fn (level) level) (with! (level 2))
       (forked (with! (level 3)) (fn (level) level)))
 => "102"
 (show #f (trimmed/lazy 1 (with ((radix 2)) "ab")) 2 (fn (col) col)) => "a22"
 (show #f (call-with-output (each "a" 1) string-length)) => "2"
 (show #f (with ((output (lambda (text) (output-default (string-upcase text))))) "a" 'b)) => "AB"
 (show #f (with ((writer (lambda (object) "?"))) 1 "a")) => "?a"
 (show #f (with ((string-width (lambda (text . range) (* 2 (string-length text))))
                 (substring/width (lambda (text from to)
                                    (substring text (quotient (max from 0) 2) (quotient to 2))))
                 (substring/preserve string-upcase))
            (trimmed/right 4 "abcd")))
 => "abCD"
 (let ((other (open-output-string)))
   (list (show #f "a" (with ((port other)) "b") (fn (pretty-environment) pretty-environment))
         (get-output-string other)))
 => ("a#f" "b")
 (show #f (with ((ellipsis "...")) (trimmed 2 "abc"))) fails "no room for the ellipsis")

(misuses
 (show 1) (with ((radix 1)) 1) (with ((car 1)) 1) (with! (fixed 1)) (numeric 'a) (numeric 1 99)
 (numeric/si 1 10) (padded -1 "a") (tab-to 0) (joined displayed 1) (escaped 'a)
 (joined/range displayed 'a) (call-with-output "a" 1))

(display "done\n")
