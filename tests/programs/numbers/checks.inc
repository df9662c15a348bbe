;; Tables of expressions and what they must give. Only failures are printed.

(define (check form test thunk expected)
  (let ((actual (guard (condition ((error-object? condition) (error-object-message condition)))
                  (call-with-values thunk (case-lambda ((one) one) (several several))))))
    (unless (test actual expected)
      (for-each display (list form " gave " actual ", not " expected "\n")))))

(define (close? actual expected)
  (and (number? actual)
       (inexact? actual)
       (eq? (real? actual) (real? expected))
       (<= (magnitude (- actual expected)) (* 1e-13 (magnitude expected)))))

(define (starts-with? actual expected)
  (and (string? actual)
       (<= (string-length expected) (string-length actual))
       (string=? (substring actual 0 (string-length expected)) expected)))

;; Several values are given as a list.
(define-syntax same
  (syntax-rules ()
    ((_ (form expected) ...) (begin (check 'form equal? (lambda () form) 'expected) ...))))

(define-syntax close
  (syntax-rules ()
    ((_ (form expected) ...) (begin (check 'form close? (lambda () form) expected) ...))))

;; Each form raises an error object whose message starts with the text.
(define-syntax fails
  (syntax-rules ()
    ((_ (form text) ...) (begin (check 'form starts-with? (lambda () form #f) text) ...))))
