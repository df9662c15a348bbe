(include "../numbers/checks.inc")

(same
 ((map char-upcase '(#\a #\ÿ #\ß #\ᾳ #\1)) (#\A #\Ÿ #\ß #\ᾼ #\1))
 ((map char-downcase '(#\Σ #\İ #\Ж)) (#\σ #\i #\ж))
 ((map char-foldcase '(#\ς #\ẞ #\ſ #\ı #\İ #\xab70 #\x13a0)) (#\σ #\ß #\s #\ı #\İ #\x13a0 #\x13a0))
 ((map digit-value '(#\7 #\x664 #\xae6 #\x1d7d9 #\x1d7ff #\a #\² #\Ⅷ)) (7 4 0 1 9 #f #f #f))
 ((map char-numeric? '(#\x664 #\½)) (#t #f))
 ((map char-whitespace? '(#\xa0 #\x3000 #\x200b)) (#t #t #f))
 ((char-ci=? #\Σ #\σ #\ς) #t) ((char<? #\a #\b #\b) #f) ((char>=? #\λ #\b #\b) #t))

(fails
 ((integer->char #xd800) "integer->char: expected a Unicode scalar value")
 ((integer->char #x100000041) "integer->char: expected a Unicode scalar value")
 ((char<? #\b #\a "c") "char<?: expected a character"))
