(define-library (ring other))
