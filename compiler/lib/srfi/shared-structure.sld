;;; Writing and reading shared structure
(define-library (srfi 38)
  (export read-with-shared-structure (rename read-with-shared-structure read/ss)
          write-with-shared-structure (rename write-with-shared-structure write/ss)))
