; The directives of `format`. Chez Scheme gives the same strings, but where a comment says so.
(import (scheme base) (scheme write) (microlisp format))
(include "../r7rs/examples.inc")

(define (printed proc)
  (let ((port (open-output-string)))
    (parameterize ((current-output-port port)) (proc port))
    (get-output-string port)))

(examples
 (format "~5a|~5@a|~4,,,'*s|~,,2a|~va|" "λb" 'c "d" 1 3 'e) => "λb   |    c|\"d\"*|1  |e  |"
 (format "~5d|~5,'0d|~:d|~@d|~,,'.,2:d|~4d|~d" 12 12 -1234567 5 12345 1.5 'x)
 => "   12|00012|-1,234,567|+5|1.23.45| 1.5|x"
 (format "~x ~8,'0b ~o ~3r ~X" -255 5 8 10 1/10) => "-FF 00000101 10 101 1/A"
 (format "~c~:c~@c" #\a #\space #\a) => "a<space>#\\a"
 (format "~f ~f ~f" 1 1/3 1e-7) => "1.0 0.3333333333333333 0.0000001"
 (format "~,2f ~,2f ~,0f ~,2f ~,1f" 2.675 0.125 2.5 -0.001 9.96) => "2.67 0.13 3. -0.00 10.0"
 (format "~7,2@f|~4,2,,'#f|~7,2,,,'0f|~,2,2f" 3.14159 123.456 1.5 0.1234)
 => "  +3.14|####|0001.50|12.34"
 (format "~5f|~5f|~3f|~2f|~4,2f" 3.14159 1 1234.567 0.123 -0.5) => "3.142|  1.0|1235.|.1|-.50"
 (format "~e ~e ~,2e ~,2,2e ~,2,,2e ~,2,,0e ~8e" 0.0 0.00012 9.999 1234.5 1234.5 1234.5 1234.5678)
 => "0.0e+0 1.2e-4 1.00e+1 1.23e+03 12.3e+2 0.12e+4 1.235e+3"
 (format "~$ ~3$ ~,4$ ~,,8:@$" 3.14159 2 1.5 1.5) => "3.14 2.000 0001.50 +   1.50"
 ;; Chez prints `#` for the digits that a float does not determine.
 (format "~,20f ~f ~7,2f ~,17e" 1/3 1e23 +inf.0 1e23)
 => "0.33333333333333333333 100000000000000000000000.0  +inf.0 9.99999999999999916e+22"
 (format "~&a~&~&b~2%c~n~2~") => "a\nb\n\nc\n~~"
 (format "a~4tb~2tc~3,4td~2@te") => "a   b c    d  e"
 (format "a~\n   b~:\n c~@\n  d") => "ab c\nd"
 (format "~d cat~:p, ~d pon~:@p" 1 2) => "1 cat, 2 ponies"
 (format "~?~@?~a" "<~a>" '(1) "[~a]" 2 3) => "<1>[2]3"
 (format "~{~a~^, ~}|~:{~a=~a~:^;~}|~2{~a~}|~{x~:}|~{~}"
         '(1 2) '((a 1) (b 2)) '(1 2 3) '() "~a." '(1))
 => "1, 2|a=1;b=2|12|x|1."
 (list (format "~@{~a~^-~}" 1 2) (format "~:@{<~a>~}" '(1) '(2)) (format "~a~^ ~a" 1))
 => ("1-2" "<1><2>" "1")
 (format "~[a~;b~]~[a~:;z~]~[a~]~:[no~;yes~]~@[<~a>~]~@[<~a>~]" 1 7 7 #f #f 1) => "bzno<1>"
 (format "~#[none~;~a~;~a and ~a~]" 1 2) => "1 and 2"
 (format "~(~a~) ~:(~a~) ~@(~a~) ~:@(~a~)" "AB" "AB cD-e" "aB cD" "ab") => "ab Ab Cd-E Ab cd AB"
 (format "~a ~:*~a ~*~a ~0@*~a" 1 2 3) => "1 1 3 1"

 (printed (lambda (port) (printf "~&a") (fprintf port "~&~a~%" 'b) (format #t "~&c"))) => "a\nb\nc"
 (printed (lambda (port) (guard (error (#t #f)) (printf "a~a")))) => ""

 (format "~q") fails "there is no directive `~q`"
 (format "~{~a") fails "`~{` lacks its `~}`"
 (format "~(~]") fails "`~(` lacks its `~)`"
 (format "~;") fails "`~;` closes nothing"
 (format "~1,2%") fails "too many parameters"
 (format "~{x~}" '(1)) fails "never uses up its values"
 (format "~:[a~]" 1) fails "wrong number of clauses"
 (format "~99999999999999999999a" 1) fails "not a valid parameter"
 (let ((operands (list "~?" #f)))
   (set-car! (cdr operands) operands)
   (apply format "~?" operands))
 fails "nested more than 64 deep")

(misuses
 (printf "~a") (printf 'a) (fprintf "~a" 1) (format "~c" 1) (format "~f" 'a) (format "~{~a~}" 1)
 (format "~-1a" 1) (format "~r" 1) (format "~37r" 1) (format "~:*") (format "~'") (pp 1 2)
 (pretty-print 1 (open-output-bytevector)))

(display "done\n")
