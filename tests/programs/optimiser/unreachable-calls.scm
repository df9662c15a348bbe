; A call that a macro's own test rules out draws no warning.
; compile: --deny-warnings
(define-syntax call-by-count
  (syntax-rules ()
    ((_ f x ...)
     (cond ((null? '(x ...)) (f))
           ((= (length '(x ...)) 1) (f (car (list x ...))))
           (else (f x ...))))))

(define-syntax call-by-kind
  (syntax-rules ()
    ((_ kind f) (case 'kind ((one) (f 1)) ((two) (f 1 2))))))

(define-syntax call-by-flag
  (syntax-rules ()
    ((_ two? f) (if two? (f 1 2) (f 1)))))

(define-syntax never
  (syntax-rules ()
    ((_ form) (and #f form))))

(define (negate x) (- x))
(write (list (call-by-count negate 5) (call-by-kind two cons) (call-by-flag #f negate)
             (never (negate 1 2))))
(newline)
