; Section 6.7: strings.
(import (scheme base) (scheme write) (scheme char))
(include "examples.inc")

(examples
 (map string? '("" #\a a)) => (#t #f #f)
 (list (make-string 2 #\λ) (string-length (make-string 3)) (string) (string #\a #\b))
 => ("λλ" 3 "" "ab")
 (map char->integer (string->list "\a\b\t\n\r\"\\\|\x3bb;")) => (7 8 9 10 13 34 92 124 955)
 "one \
  line" => "one line"
 (list (string-length "añ😀") (string-ref "añ😀" 2)) => (3 #\😀)
 (changed (string-copy "abc") (lambda (text) (string-set! text 1 #\😀))) => "a😀c"
 (map (lambda (compare) (orders compare "ab" "abc"))
      (list string=? string<? string>? string<=? string>=?))
 => ((#f #t #f) (#t #f #f) (#f #f #t) (#t #t #f) (#f #t #t))
 (map (lambda (compare) (orders compare "ab" "AC"))
      (list string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?))
 => ((#f #t #f) (#t #f #f) (#f #f #t) (#t #t #f) (#f #t #t))
 (list (string<? "a" "b" "c") (string<? "a" "c" "b") (string-ci=? "Maße" "MASSE")) => (#t #f #t)
 (list (string-upcase "straße") (string-downcase "ΟΔΟΣ") (string-foldcase "Straße"))
 => ("STRASSE" "οδος" "strasse")
 (list (substring "hello" 1 3) (substring "hello" 5 5)) => ("el" "")
 (list (string-append) (string-append "a" "" "λ")) => ("" "aλ")
 (list (string->list "abc") (string->list "abc" 1) (string->list "abc" 1 2))
 => ((#\a #\b #\c) (#\b #\c) (#\b))
 (list->string '(#\a #\λ)) => "aλ"
 (list (string-copy "abc") (string-copy "abc" 1) (string-copy "abc" 1 2)) => ("abc" "bc" "b")
 (changed (string-copy "abcde") (lambda (text) (string-copy! text 1 "λμ"))) => "aλμde"
 (changed (string-copy "abcde") (lambda (text) (string-copy! text 1 text 0 3))) => "aabce"
 (changed (string-copy "abcde") (lambda (text) (string-copy! text 0 text 2))) => "cdede"
 (changed (string-copy "abc") (lambda (text) (string-fill! text #\-))) => "---"
 (changed (string-copy "abcd") (lambda (text) (string-fill! text #\λ 1 3))) => "aλλd")

(misuses
 (make-string -1) (make-string 1 "a") (string 1) (string-length 'a) (string-ref "abc" 3)
 (string-set! (make-string 1) 1 #\a) (string-set! (make-string 1) 0 "a")
 (string=? "a" 'a) (string<? "a" 1) (string>? "a" 1) (string<=? "a" 1) (string>=? "a" 1)
 (string-ci=? "a" 1) (string-ci<? "a" 1) (string-ci>? "a" 1) (string-ci<=? "a" 1)
 (string-ci>=? "a" 1) (string-upcase #\a) (string-downcase 1) (string-foldcase 1)
 (substring "abc" 2 1) (substring "abc" 0 4) (string-append "a" #\b) (string->list "a" 2)
 (list->string '(1)) (string-copy "a" 2) (string-copy! (make-string 1) 0 "ab")
 (string-fill! (make-string 1) #\a 0 2))

(display "done\n")
