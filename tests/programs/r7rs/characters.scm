; Section 6.6: characters.
(import (scheme base) (scheme write) (scheme char))
(include "examples.inc")

(examples
 (map char? '(#\a "a" 97)) => (#t #f #f)
 (map char->integer
      '(#\null #\alarm #\backspace #\tab #\newline #\return #\escape #\space #\delete))
 => (0 7 8 9 10 13 27 32 127)
 (list (integer->char 955) (char->integer #\x1F600)) => (#\λ 128512)
 (map (lambda (compare) (orders compare #\a #\b)) (list char=? char<? char>? char<=? char>=?))
 => ((#f #t #f) (#t #f #f) (#f #f #t) (#t #t #f) (#f #t #t))
 (map (lambda (compare) (orders compare #\a #\B))
      (list char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?))
 => ((#f #t #f) (#t #f #f) (#f #f #t) (#t #t #f) (#f #t #t))
 (list (char<? #\a #\b #\c) (char<? #\a #\c #\b) (char-ci=? #\Я #\я #\Я)) => (#t #f #t)
 (map char-alphabetic? '(#\a #\ж #\1 #\space)) => (#t #t #f #f)
 (map char-numeric? '(#\7 #\x0664 #\a)) => (#t #t #f)
 (map char-whitespace? '(#\tab #\xA0 #\_)) => (#t #t #f)
 (map char-upper-case? '(#\A #\Λ #\a #\1)) => (#t #t #f #f)
 (map char-lower-case? '(#\a #\λ #\A #\1)) => (#t #t #f #f)
 (map digit-value '(#\0 #\9 #\x0664 #\a)) => (0 9 4 #f)
 (map char-upcase '(#\a #\я #\1 #\ß)) => (#\A #\Я #\1 #\ß)
 (map char-downcase '(#\A #\Σ #\1)) => (#\a #\σ #\1)
 (map char-foldcase '(#\A #\ς)) => (#\a #\σ))

(misuses
 (char->integer 97) (integer->char #xD800) (integer->char #x110000) (integer->char -1)
 (char=? #\a "a") (char<? 1 #\a) (char>? #\a 1) (char<=? #\a 1) (char>=? #\a 1)
 (char-ci=? #\a 1) (char-ci<? #\a 1) (char-ci>? #\a 1) (char-ci<=? #\a 1) (char-ci>=? #\a 1)
 (char-alphabetic? 1) (char-numeric? 1) (char-whitespace? " ") (char-upper-case? 'A)
 (char-lower-case? 'a) (digit-value 1) (char-upcase "a") (char-downcase "A") (char-foldcase 1))

(display "done\n")
