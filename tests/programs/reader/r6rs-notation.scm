#!r6rs
(write '(#'a #`(b #,c #,@d)))
(newline)
(write (list #vu8(1 2) (char->integer #\vtab) (map char->integer (string->list "\v\f"))))
(newline)
(write (list (symbol->string 'H\x65;llo\x20;there) (#3%car '(1)) (#%cdr '(1))))
(newline)
