; SRFI 141.
(import (scheme base) (scheme write) (scheme division))
(include "../r7rs/examples.inc" "../r6rs/signs.inc")

(examples
 (signs ceiling-quotient 7 2) => (4 -3 -3 4)
 (signs ceiling-remainder 7 2) => (-1 1 -1 1)
 (signs round-quotient 5 2) => (2 -2 -2 2)
 (signs round-quotient 7 2) => (4 -4 -4 4)
 (signs round-remainder 8 3) => (-1 -1 1 1)
 (signs euclidean-quotient 7 2) => (3 -3 -4 4)
 (signs euclidean-remainder 7 3) => (1 1 2 2)
 (signs balanced-quotient 7 2) => (4 -4 -3 3)
 (signs balanced-remainder 7 2) => (-1 -1 -1 -1)
 (ceiling/ 6 2) gives (3 0)
 (round/ 7.0 2) gives (4.0 -1.0)
 (euclidean/ -7 2) gives (-4 1)
 (balanced/ 8 3) gives (3 -1))

(misuses (ceiling/ 1 0) (round-quotient 1.5 1) (euclidean-remainder 1 1/2) (balanced/ 'a 1))

(display "done\n")
