;; A macro defined by a loaded file must be usable by the forms after the load.
(load "macro.inc")
(twice (begin (display "hi") (newline)))
