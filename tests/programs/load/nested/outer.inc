(load "inner.inc")
(import (helper))
(define (thrice x) (sum x x x))
(unless* #f 'last)
