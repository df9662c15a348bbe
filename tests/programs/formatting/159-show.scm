; SRFI 159, where it differs from SRFI 166.
(import (scheme base) (scheme write) (scheme show))
(include "../r7rs/examples.inc")

(define width 'mine)

(examples
 (show #f (with ((width 5) (own 1)) (fn (width (other own) unset) (list width other unset))))
 => "(5 1 #f)"
 (show #f (with! (precision 1)) 2 (as-unicode "語" (fn (col) (exact col)))) => "2.0語5.0"
 (show #f (wrapped "a  b") (wrapped/list '("c")) (wrapped/char "d")) => "a b\nc\nd\n"
 (show #f (numeric/comma 65535 16) " " (numeric/si 2048) " " (unicode-terminal-width "語"))
 => "f,fff 2Ki 2")

(display "done\n")
