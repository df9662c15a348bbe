; `(rnrs unicode)`. The values are those of UnicodeData.txt and SpecialCasing.txt.
(import (scheme base) (scheme write) (rnrs unicode))
(include "../r7rs/examples.inc")

(examples
 (map char-titlecase '(#\a #\Ǆ #\ǆ #\ß #\ა #\ᾳ #\1)) => (#\A #\ǅ #\ǅ #\ß #\ა #\ᾼ #\1)
 (map char-upcase '(#\ǅ #\ᾀ #\ᾈ #\ῳ #\ა)) => (#\Ǆ #\ᾈ #\ᾈ #\ῼ #\Ა)
 (map char-title-case? '(#\ǅ #\A)) => (#t #f)
 (map char-general-category '(#\A #\- #\x301 #\xe000 #\xffff #\½)) => (Lu Pd Mn Co Cn No)
 (list (char-ci=? #\x1fd3 #\x390) (char-ci=? #\xfb05 #\xfb06) (char-ci=? #\x130 #\i)) => (#t #t #f)
 (map string-titlecase '("isn't IT-odd" "ﬁne 2ND" "ΩΣ ǆA" "\x1fb2;" "\x149;a"))
 => ("Isn't It-Odd" "Fine 2Nd" "Ως ǅa" "\x1fba;\x345;" "\x2bc;Na")
 (map (lambda (form) (form "\xfb01;\x1e69;"))
      (list string-normalize-nfd string-normalize-nfkd string-normalize-nfc string-normalize-nfkc))
 => ("\xfb01;s\x323;\x307;" "fis\x323;\x307;" "\xfb01;\x1e69;" "fi\x1e69;")
 (string-normalize-nfc "s\x307;\x323;\x1112;\x1161;\x11ab;") => "\x1e69;\xd55c;")

(misuses (char-titlecase "a") (string-titlecase #\a) (string-normalize-nfc 'a))

(display "done\n")
