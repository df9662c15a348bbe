(include "parts/outer.inc")
(write (list inner (let () (include "parts/inner.inc") inner) (include-ci "parts/loud.inc")))
