;; The loaded file redefines cons; forms after the load must see it.
(load "redefine-cons.inc")
(display (first-of (cons 3 4)))
(newline)
