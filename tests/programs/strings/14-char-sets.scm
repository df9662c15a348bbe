; SRFI 14.
(import (scheme base) (scheme char) (scheme write) (scheme charset))
(include "../r7rs/examples.inc")

(define (texts . sets) (map char-set->string sets))
(define abc (string->char-set "cabac"))
(define bcd (char-set #\b #\c #\d))
(define (codes set) (map char->integer (char-set->list set)))

(examples
 (list (char-set? abc) (char-set? "abc") (char-set-size abc)) => (#t #f 3)
 (texts (list->char-set '(#\z) abc) (string->char-set! "λ" abc) (->char-set #\a) (->char-set "ba")
        (char-set-copy abc) (ucs-range->char-set 48 50 #t abc)
        (char-set-unfold null? car cdr '(#\y #\x) abc) (char-set-map char-upcase abc)
        (char-set-filter char-numeric? (->char-set "a1") abc))
 => ("abcz" "abcλ" "a" "ab" "abc" "01abc" "abcxy" "ABC" "1abc")
 (texts (char-set-union abc bcd) (char-set-intersection abc bcd) (char-set-difference abc bcd)
        (char-set-xor abc bcd abc) (char-set-adjoin abc #\e) (char-set-delete abc #\b)
        (char-set-union) (char-set-xor abc bcd))
 => ("abcd" "bc" "a" "bcd" "abce" "ac" "" "ad")
 (call-with-values (lambda () (char-set-diff+intersection abc bcd)) texts) => ("a" "bc")
 (list (char-set=) (char-set= abc (->char-set "abc") abc) (char-set= abc bcd)
       (char-set<= char-set:empty abc char-set:letter) (char-set<= abc bcd)
       (char-set= (char-set-intersection) (char-set-complement char-set:empty) char-set:full))
 => (#t #t #f #t #f #t)
 (list (= (char-set-hash abc) (char-set-hash (ucs-range->char-set 97 100))) (char-set-hash abc 1))
 => (#t 0)
 (let next ((cursor (char-set-cursor bcd)))
   (if (end-of-char-set? cursor)
       '()
       (cons (char-set-ref bcd cursor) (next (char-set-cursor-next bcd cursor)))))
 => (#\b #\c #\d)
 (char-set-fold cons '() abc) => (#\c #\b #\a)
 (notes-of (lambda (note) (char-set-for-each note abc))) => (#\a #\b #\c)
 (list (char-set-count char-upper-case? char-set:ascii)
       (char-set-any digit-value (->char-set "7a")) (char-set-any char-numeric? abc)
       (char-set-every digit-value (->char-set "12")) (char-set-every digit-value abc))
 => (26 7 #f 2 #f)

 ;; Surrogates are not characters.
 (char-set-size char-set:full) => 1112064
 (codes (ucs-range->char-set #xd7ff #xe001)) => (#xd7ff #xe000)
 (codes (ucs-range->char-set #x10ffff (expt 2 70))) => (#x10ffff)
 (map (lambda (set) (char-set-size (char-set-intersection set char-set:ascii)))
      (list char-set:lower-case char-set:upper-case char-set:title-case char-set:letter
            char-set:digit char-set:letter+digit char-set:graphic char-set:printing
            char-set:whitespace char-set:iso-control char-set:punctuation char-set:symbol
            char-set:hex-digit char-set:blank))
 => (26 26 0 52 10 62 94 100 6 33 23 9 22 2)
 (map char-set-contains?
      (list char-set:letter char-set:digit char-set:title-case char-set:blank char-set:symbol)
      '(#\語 #\٣ #\ǅ #\x3000 #\€))
 => (#t #t #t #t #t)
 ;; U+A7CE is a letter since Unicode 17: a set is of the same version as its predicate.
 (eq? (char-set-contains? char-set:letter #\xa7ce) (char-alphabetic? #\xa7ce)) => #t)

(misuses
 (char-set 1) (list->char-set '(1)) (string->char-set "a" "b") (->char-set 1) (char-set-size "a")
 (ucs-range->char-set 2 1) (char-set-contains? abc 1) (char-set-ref abc #f) (char-set= abc 1)
 (char-set-cursor-next abc #\z) (char-set-map char->integer abc) (char-set-union abc 1)
 (char-set-fold 1 2 abc) (char-set-hash abc -1) (char-set->string 1) (char-set-adjoin abc "d"))

(display "done\n")
