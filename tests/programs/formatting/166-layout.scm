; SRFI 166: columns, wrapping, colours, and widths in a terminal.
(import (scheme base) (scheme write) (srfi 166))
(include "../r7rs/examples.inc")

(define (within columns . formatters) (show #f (with ((width columns)) (each-in-list formatters))))
(define (code style) (substring (show #f (style "")) 2 4))
(define reports-width (fn (width) width))

(examples
 (within 11 (columnar "[" (each "a\nbb") "|" 'right (each "c") "]")) => "[a   |   c]\n[bb  |    ]\n"
 (within 20 (columnar 5 reports-width 1/3 reports-width reports-width 'center reports-width))
 => "5    5    5      5\n"
 (within 8 (columnar reports-width reports-width reports-width)) => "3  3  2\n"
 (show #f (columnar 2 'infinite (line-numbers 9) " " (each "a\n" (fn (col) col)))) => "9  a\n10 0\n"
 (show #f (trimmed/lazy 5 (columnar (line-numbers)))) => "1\n2\n3"
 (show #f (columnar) (tabular "|" (each "a\nbcd") "|" 2 (each "e") "|")) => "\n|a  |e |\n|bcd|  |\n"
 (show #f (trimmed/lazy 11 (from-file "tests/programs/formatting/166-layout.scm"))) => "; SRFI 166:"

 ;; Filling each line in turn would leave "cc" alone.
 (within 6 (wrapped "aaa bb  cc\nddddd")) => "aaa\nbb cc\nddddd"
 (within 3 (wrapped/list '("a b" "toolong" "c" "d"))) => "a b\ntoolong\nc d"
 (within 4 (with ((word-separator? (lambda (one) (eqv? one #\,)))) (wrapped "a,b,c d")))
 => "a b\nc d"
 (within 8 (justified "a b c ddddd e")) => "a   b  c\nddddd e\n"
 (within 3 "a" (wrapped/char "bcd" "efg\nh")) => "abc\ndef\ng\nh"

 (show #f (as-red "a" (as-bold (as-blue "b")) "c"))
 => "\x1b;[31ma\x1b;[1m\x1b;[34mb\x1b;[31m\x1b;[22mc\x1b;[39m"
 (map code
      (list as-black as-green as-yellow as-magenta as-cyan as-white
            on-black on-red on-green on-yellow on-blue on-magenta on-cyan on-white))
 => ("30" "32" "33" "35" "36" "37" "40" "41" "42" "43" "44" "45" "46" "47")
 (show #f (as-italic (as-underline "a"))) => "\x1b;[3m\x1b;[4ma\x1b;[24m\x1b;[23m"
 (show #f (as-color 5 0 1 (on-true-color 1 2 3 "a")))
 => "\x1b;[38;5;197m\x1b;[48;2;1;2;3ma\x1b;[49m\x1b;[39m"
 (show #f (on-color 0 0 0 (as-true-color 9 8 7)))
 => "\x1b;[48;5;16m\x1b;[38;2;9;8;7m\x1b;[39m\x1b;[49m"
 (show #f (upcased (as-red "aß")) (downcased "ΩΣ")) => "\x1b;[31mASS\x1b;[39mως"

 (list (string-terminal-width "語e\x301;\x1b;[1mλ") (string-terminal-width/wide "aλ±" 1)) => (4 4)
 (list (substring-terminal-width "語e\x301;b" 2 3) (substring-terminal-width/wide "λμ" 0 3)
       (substring-terminal-preserve "a\x1b;[1mb\x200f;\x1b;"))
 => ("e\x301;" "λ" "\x1b;[1m\x200f;")
 (show #f (terminal-aware (padded 3 "語") (fitted 3 "漢字") (trimmed/right 1 (as-bold "ab"))))
 => " 語 字\x1b;[1ma\x1b;[22m"
 (show #f (with ((ambiguous-is-wide? #t)) (terminal-aware (padded 3 "λ")))) => " λ")

(misuses (columnar 'top (each)) (tabular -1 (each)) (as-color 6 0 0) (wrapped/list '(1))
         (from-file 1) (line-numbers 'a) (substring-terminal-width "a" 0 #f))

(display "done\n")
