#!/usr/bin/env mlvm
#| nested #| comments |# too |#
#lang sicp
(write '(a . (b . (c . d)))) (newline)
(write '(a . (b . ()))) (newline)
(write '(a . 'b)) (newline)
(write '[1 #;(2 3) #; #; 4 5 6]) (newline)
(write '(|two words| "a\x41;\
         b" #\x41 #\( #true)) (newline)
#!fold-case
(WRITE 'Mixed) (NEWLINE)
