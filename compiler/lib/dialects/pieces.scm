;; What the `pieces` dialects lay over the default environment.

(define-library (microlisp pieces)
  (export (rename %pieces-define define) (rename %pieces-set! set!)
          (rename %close-over-specials function)
          (rename %pieces-t t) (rename %pieces-f f) (rename %pieces-nil nil)
          (rename %pieces-foo foo) (rename %pieces-bar bar)
          (rename %pieces-fib fib) (rename %pieces-fact fact)
          (rename %pieces+ +) (rename %pieces- -) (rename %pieces* *) (rename %pieces= =)
          (rename %pieces< <) (rename %pieces> >) (rename %pieces<= <=) (rename %pieces>= >=)
          (rename %pieces-call/cc call/cc) (rename %pieces-call/cc call-with-current-continuation)
          (rename %pieces-end end) (rename %pieces-atom? atom?) (rename %pieces-wrong wrong)
          (rename %pieces-getprop getprop) (rename %pieces-putprop putprop)))

(define-syntax %pieces-define
  (syntax-rules ()
    ((_ name) (define name 'void))
    ((_ part ...) (define part ...))))

;; A procedure is assigned directly, so that it takes the variable's name.
(define-syntax %pieces-set!
  (syntax-rules (lambda)
    ((_ name (lambda part ...)) (begin (set! name (lambda part ...)) name))
    ((_ name value) (let ((result value)) (set! name result) result))))

(define %pieces-t #t)
(define %pieces-f #f)
(define %pieces-nil '())
(define %pieces-foo 'void)
(define %pieces-bar 'void)
(define %pieces-fib 'void)
(define %pieces-fact 'void)

(define %pieces+ (named-lambda (+ a b) (+ a b)))
(define %pieces- (named-lambda (- a b) (- a b)))
(define %pieces* (named-lambda (* a b) (* a b)))
(define %pieces= (named-lambda (= a b) (= a b)))
(define %pieces< (named-lambda (< a b) (< a b)))
(define %pieces> (named-lambda (> a b) (> a b)))
(define %pieces<= (named-lambda (<= a b) (<= a b)))
(define %pieces>= (named-lambda (>= a b) (>= a b)))

;; Its continuations take exactly one value.
(define %pieces-call/cc
  (named-lambda (call/cc receiver)
    (call-with-current-continuation
     (lambda (resume) (receiver (named-lambda (continuation value) (resume value)))))))

(define %pieces-end (named-lambda (end) (exit 0)))

(define %pieces-atom? (named-lambda (atom? object) (not (pair? object))))

(define %pieces-wrong (named-lambda (wrong message . irritants) (apply error message irritants)))

;; For each symbol, an association list of its properties.
(define %pieces-properties (make-hash-table eq?))

(define %pieces-getprop
  (named-lambda (getprop symbol key)
    (cond ((assv key (hash-table-ref/default %pieces-properties symbol '())) => cdr)
          (else #f))))

(define %pieces-putprop
  (named-lambda (putprop symbol key value)
    (let ((properties (hash-table-ref/default %pieces-properties symbol '())))
      (cond ((assv key properties) => (lambda (property) (set-cdr! property value)))
            (else (hash-table-set! %pieces-properties symbol (cons (cons key value) properties))))
      value)))
