(library (shapes circle) (export area) (import (scheme base)) (define (area r) (* 3 r r)))
