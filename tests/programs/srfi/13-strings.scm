; The procedures of SRFI 13 that are bundled.
(import (scheme base) (scheme write) (scheme char) (srfi 13))
(include "../r7rs/examples.inc")

(examples
 (map string-null? '("" "a")) => (#t #f)
 (list (string-index "banana" #\a) (string-index "banana" #\a 2) (string-index "banana" #\a 2 3))
 => (1 3 #f)
 (list (string-index-right "banana" #\n)
       (string-skip "  a " #\space)
       (string-skip-right "a1" char-numeric?))
 => (4 2 0)
 (string-count "banana" #\a 2) => 2
 (list (string-any digit-value "a7")
       (string-any #\a "")
       (string-every digit-value "12")
       (string-every #\a ""))
 => (7 #f 2 #t)
 (list (string-prefix-length "abc" "abd") (string-suffix-length "abc" "xbc")) => (2 2)
 (list (string-prefix? "ab" "abc") (string-prefix? "abc" "ab") (string-prefix? "xb" "abc" 1 2 1))
 => (#t #f #t)
 (list (string-suffix? "bc" "abc") (string-prefix-ci? "AB" "abc") (string-suffix-ci? "B" "abc"))
 => (#t #t #f)
 (map (lambda (pattern) (string-contains "aabaabaaab" pattern)) '("aaab" "baab" "" "abb"))
 => (6 2 0 #f)
 (list (string-contains "abab" "ab" 1)
       (string-contains "abab" "ab" 1 3)
       (string-contains-ci "aB" "b"))
 => (2 #f 1)
 (map (lambda (compare) (compare "a" "b"))
      (list string= string<> string< string> string<= string>=))
 => (#f #t #t #f #t #f)
 (string= "xab" "aby" 1 3 0 2) => #t

 (string-tabulate (lambda (n) (integer->char (+ n 97))) 3) => "abc"
 (list (reverse-list->string '(#\a #\b)) (string-reverse "abc") (string-reverse "abc" 1))
 => ("ba" "cba" "cb")
 (string-concatenate '("a" "" "b")) => "ab"
 (list (string-join '("a" "b")) (string-join '()) (string-join '("a" "b") ", "))
 => ("a b" "" "a, b")
 (list (string-join '("a" "b") "/" 'prefix) (string-join '("a" "b") ";" 'suffix)) => ("/a/b" "a;b;")
 (map (lambda (cut) (cut "abcde" 2))
      (list string-take string-drop string-take-right string-drop-right))
 => ("ab" "cde" "de" "abc")
 (list (string-pad "42" 4) (string-pad "12345" 3) (string-pad "7" 3 #\0)) => ("  42" "345" "007")
 (list (string-pad-right "42" 4) (string-pad-right "12345" 3 #\- 1)) => ("42  " "234")
 (map (lambda (trim) (trim " a b\n")) (list string-trim string-trim-right string-trim-both))
 => ("a b\n" " a b" "a b")
 (list (string-trim-both "   ") (string-trim-right "  ") (string-trim "xxa" #\x)) => ("" "" "a")
 (list (string-tokenize " one  two ") (string-tokenize "a1b22" char-numeric?))
 => (("one" "two") ("1" "22"))
 (string-replace "abcd" "XYZ" 1 3) => "aXYZd"
 (list (string-filter char-numeric? "a1b2") (string-delete #\a "banana")) => ("12" "bnn")
 (string-titlecase "one tWO") => "One Two"
 (list (string-fold cons '() "ab") (string-fold-right cons '() "abc" 1)) => ((#\b #\a) (#\b #\c))
 (notes-of (lambda (note) (string-for-each-index note "abc" 1))) => (1 2))

(misuses
 (string-null? 1) (string-index "a" "a") (string-index "a" #\a 2) (string-count "a" #\a 0 1 2)
 (string-prefix? 1 "a") (string-contains "a" #\a) (string< "a" "b" 2) (string-tabulate - 1)
 (reverse-list->string '(1)) (string-reverse 1) (string-concatenate '(1)) (string-join '(a))
 (string-join '() "" 'strict-infix) (string-join '("a") "" 'around) (string-take "a" 2)
 (string-pad 42 4) (string-pad "a" 4 "0") (string-trim 1) (string-tokenize 1)
 (string-replace "a" "b" 0 2) (string-filter 1 "a") (string-fold cons '() 1))

(display "done\n")
