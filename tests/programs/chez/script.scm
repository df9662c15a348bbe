; A script that imports no standard library keeps the default environment.
(import (helpers greeting))
(define (twice text) (format "~a ~a" text text))
(printf "~a\n" (twice (greeting)))
