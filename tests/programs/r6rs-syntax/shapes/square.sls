(library (shapes square (1 2)) (export area) (import (scheme base)) (define (area side) (* side side)))
