;; A loaded file defines a procedure whose name is a default keyword.
(load "assert-silent.inc")
(assert 1 1)
(assert 1 2)
