(library (helpers greeting)
  (export greeting)
  (import (chezscheme))
  (define (greeting) (format "hel~a" 'lo)))
