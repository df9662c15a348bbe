; The tables of the other tests do report wrong results.
(import (scheme base) (scheme write))
(include "examples.inc")

(examples (+ 1 1) => 3
          (values 1 2) gives (1)
          (raise 7) => 7
          (+ 1 1) fails "two"
          (error "one") fails "two")
(misuses (list 1) (error "an error: but not at the start"))

(display "done\n")
