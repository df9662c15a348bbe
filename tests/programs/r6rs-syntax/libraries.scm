#!r6rs
; R6RS and R7RS libraries import each other, by any of the names and files that R6RS allows.
(import (scheme base) (scheme write)
        (for (library (shapes square (or (2) (1 (>= 2))))) run expand)
        (only (srfi :1 lists) iota)
        (prefix (shapes circle) circle:)
        (srfi 128))
(library (inline) (export (rename (one uno) (two dos))) (import (scheme base))
  (define one (later 1))
  (define-syntax later (syntax-rules () ((_ x) x)))
  (define two 2))
(import (inline))
(write (list (area 3) (circle:area 1) (iota 2) uno dos whose))
(newline)
