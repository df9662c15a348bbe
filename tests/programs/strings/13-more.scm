; SRFI 13: character sets as criteria, ranges, changes in place, and the low-level procedures.
(import (scheme base) (scheme char) (scheme write) (srfi 13) (srfi 14))
(include "../r7rs/examples.inc")

(define (edited text edit!) (changed (string-copy text) edit!))
(define (tagged tag) (lambda (index) (list tag index)))
(define (compared compare . operands)
  (apply compare (car operands) (cadr operands) (tagged '<) (tagged '=) (tagged '>)
         (cddr operands)))
(define (next-letter character) (integer->char (+ (char->integer character) 1)))

(examples
 (list (string-index "a1λ2" char-set:digit 2) (string-index-right "1λ!" char-set:letter)
       (string-skip "λx1" char-set:letter) (string-skip-right "1ab" char-set:letter 1))
 => (3 1 2 #f)
 (list (string-any char-set:digit "a1") (string-every char-set:digit "a1" 1)
       (string-count "a1b2" char-set:letter) (string-filter char-set:upper-case "aBcD")
       (string-delete char-set:upper-case "aBcD" 2) (string-trim-both "12a3" char-set:digit))
 => (#t #t 2 "BD" "c" "a")
 (list (string-filter "a1b2" char-numeric? 2) (string-delete "aba" #\a)) => ("2" "b")
 (string-tokenize "one, two; 3" char-set:letter 1) => ("ne" "two")

 (list (compared string-compare "abc" "abd") (compared string-compare "abc" "ab")
       (compared string-compare "xab" "ab" 1) (compared string-compare "ab" "abc")
       (compared string-compare-ci "aB" "Ab"))
 => ((< 2) (> 2) (= 3) (< 2) (= 2))
 (map (lambda (compare) (orders compare "a" "B"))
      (list string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=))
 => ((#f #t #f) (#t #f #t) (#t #f #f) (#f #f #t) (#t #t #f) (#f #t #t))
 (list (string-ci= "xΣ" "ς" 1) (string< "aλ" "aμ") (string> "ab" "b" 1 2 0 0)) => (#t #t #t)
 (list (string-prefix-length-ci "ABc" "abd") (string-suffix-length-ci "xBC" "ybc" 2)) => (2 1)
 (list (string-contains "λaλaλb" "λaλb") (string-contains "abc" "xbx" 0 3 1 2)) => (2 1)
 (= (string-hash-ci "xAb" 0 1) (string-hash-ci "aB")) => #t

 (list (string-map next-letter "abc" 1) (string-map next-letter "abc" 0 1)) => ("cd" "b")
 (notes-of (lambda (note) (string-for-each note "abcd" 1 3))) => (#\b #\c)
 (list (string-upcase "abc" 1) (string-downcase "ABC" 0 2)) => ("BC" "ab")
 (string-titlecase "3ǆa b'c") => "3ǅa B'C"
 (edited "abc" (lambda (s) (string-map! next-letter s 1))) => "acd"
 (edited "aÿß" (lambda (s) (string-upcase! s 1))) => "aŸß"
 (edited "ABC" (lambda (s) (string-downcase! s 0 2))) => "abC"
 (edited "ab cD" (lambda (s) (string-titlecase! s 1))) => "aB Cd"
 (edited "abcde" (lambda (s) (string-reverse! s 1))) => "aedcb"

 (list (substring/shared "abc" 1) (string-append/shared "a" "b")
       (string-concatenate/shared '("a" "b")) (string-concatenate-reverse '("b" "a") "cd" 1)
       (string-concatenate-reverse/shared '("b" "a")))
 => ("bc" "ab" "ab" "abc" "ab")
 (string-unfold null? car cdr '(#\a #\b) "<" (lambda (seed) ">")) => "<ab>"
 (string-unfold-right null? car cdr '(#\a #\b) ">" (lambda (seed) "<")) => "<ba>"
 (list (xsubstring "abcd" 1) (xsubstring "abcd" -1) (xsubstring "xaλx" 3 8 1 3) (xsubstring "" 2 2))
 => ("bcda" "dabc" "λaλaλ" "")
 (edited "....." (lambda (s) (string-xcopy! s 1 "ab" 1 4))) => ".bab."

 (string-parse-start+end 'mine "abc" '(1 2 more)) gives ((more) 1 2)
 (string-parse-final-start+end 'mine "abc" '(1)) gives (1 3)
 (string-parse-final-start+end 'mine "abc" '(1 2 3)) fails "mine: too many"
 (let-string-start+end (start end) 'mine "abc" '() (list start end)) => (0 3)
 (let-string-start+end (start end rest) car "abc" '(1 1 x) (list start end rest)) => (1 1 (x))
 (list (substring-spec-ok? "ab" 1 2) (substring-spec-ok? "ab" 2 1)) => (#t #f)
 (check-substring-spec 'mine "ab" 0 3) fails "mine: expected an index from 0 to 2"
 (make-kmp-restart-vector "abacab") => #(-1 0 -1 1 -1 0)
 (kmp-step "aab" (make-kmp-restart-vector "aab") #\a 2 char=? 0) => 2
 (let* ((restarts (make-kmp-restart-vector "-ABAC" char-ci=? 1))
        (matched (string-kmp-partial-search "-ABAC" restarts "xabab" 0 char-ci=? 1)))
   (list matched (string-kmp-partial-search "-ABAC" restarts "-acx" matched char-ci=? 1 1 4)))
 => (2 -3))

(misuses
 (string-compare "a" "b" 1 2 3) (string-compare-ci "a" "b" - - - 2) (string-ci< "a" 1)
 (string-map values "a" 2) (string-for-each values "a" 0 2) (string-map! char->integer "a")
 (string-upcase "a" 2) (string-reverse! 1) (substring/shared "a" 2) (xsubstring "" 0 1)
 (xsubstring "a" 2 1) (xsubstring "a" 'x) (string-xcopy! (make-string 1) 0 "ab" 0)
 (string-unfold null? car cdr '(1)) (string-concatenate-reverse '("a") "b" 2)
 (make-kmp-restart-vector 1) (kmp-step "a" #(-1) #\a 1 char=? 0))

(display "done\n")
