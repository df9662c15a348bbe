(include "../numbers/checks.inc")

(define (changed text change!) (let ((copy (string-copy text))) (change! copy) copy))

;; A string that once held a wide character.
(define (once-wide text)
  (changed text (lambda (copy) (string-set! copy 0 #\λ) (string-copy! copy 0 text))))

(same
 ((changed "abc" (lambda (s) (string-set! s 1 #\😀))) "a😀c")
 ((changed "abcd" (lambda (s) (string-fill! s #\λ 1 3))) "aλλd")
 ((changed "abcd" (lambda (s) (string-copy! s 2 "xжy" 1))) "abжy")
 ((changed "" (lambda (s) (string-fill! s #\λ))) "")
 ((once-wide "café") "café") ((string<? "cafe" (once-wide "café") "cafλ") #t)
 ((eq? (string->symbol (once-wide "café")) 'café) #t)
 ((string-append "é" "" "λ" (once-wide "a")) "éλa")
 ((string->utf8 "aéλ😀" 1) #u8(195 169 206 187 240 159 152 128))
 ((utf8->string #u8(0 195 169 206 187) 1) "éλ")
 ((string->vector "aλb" 1) #(#\λ #\b)) ((vector->string #(1 #\é #\λ) 1) "éλ")
 ((string-upcase "straße ÿ") "STRASSE Ÿ") ((string-downcase "ΟΔΟΣ ΣΑ") "οδος σα")
 ((string-foldcase "Maße ΟΔΟΣ ﬁ İ") "masse οδοσ fi i\x307;")
 ((string-ci=? "Straße" "STRASSE" "strasse") #t) ((string-ci<? "a" "B" "bä") #t)
 ((let ((symbol (gensym))) (eq? symbol (string->symbol (symbol->string symbol)))) #f))

(fails
 ((string-ref "abc" 3) "string-ref: the index must be from 0 to 2")
 ((substring "abc" 1 4) "substring: the end must be from 1 to 3")
 ((list->string '(#\a 1)) "list->string: expected a character")
 ((string-append "a" 'b) "string-append: expected a string")
 ((utf8->string #u8(97 237 160 128)) "utf8->string: the bytes are not valid UTF-8"))
