; SRFI 48, where it differs from the default `format`.
(import (scheme base) (scheme write) (srfi 48))
(include "../r7rs/examples.inc")

(examples
 (format "~x ~b~t~_~k" 255 1/2 "~a" '(1)) => "ff 1/10\t 1"
 (let ((shared (list 1))) (format "~w ~s" (list shared shared) (list shared shared)))
 => "(#0=(1) #0#) ((1) (1))"
 (format "~y" ''a) => "'a\n"
 (format "~&a~&~&") => "\na\n"
 (format "~4F|~4F|~6,2F|~1,0F|~4,2F" 7 "λ" 2/3 12.5 1+2i) => "   7|   λ|  0.67|12.|1.00+2.00i"
 (format "~8,2F|~16,2F" 1.234e11 1.234e11) => " 1.23e11| 123400000000.00"
 (substring (format "~h") 0 7) => "(format")

(misuses (format "~d" 'a) (format "~F" 'a) (format "~k" "~a" '()))

(display "done\n")
