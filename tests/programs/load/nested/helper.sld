(define-library (helper) (export from-library) (import (scheme base)) (begin (define (from-library) 'helped)))
