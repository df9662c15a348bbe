(display "tab\t\"quoted\" \\\n")
(if (< 1 2) "yes\n" "no")
(display (cond ((> 1 2) "more") (else "less")))
(newline)
