;; SRFI 41: the derived forms.

;;; `(define-stream (name . formals) body ...)`: defines `name` as a `stream-lambda`.
(define-syntax define-stream
  (syntax-rules ()
    ((_ (name . formals) body1 body2 ...) (define name (stream-lambda formals body1 body2 ...)))))

;;; `(stream expression ...)`: a lazy stream of these elements, each evaluated when it is needed.
(define-syntax stream
  (syntax-rules ()
    ((_ element ...) (%stream-of-promises (list (delay element) ...)))))

(define (%stream-of-promises promises)
  (fold-right (lambda (promise rest) (stream-cons (force promise) rest)) stream-null promises))

;;; `(stream-let name ((variable init) ...) body ...)`: a named `let` whose loop is a
;;; `stream-lambda`.
(define-syntax stream-let
  (syntax-rules ()
    ((_ name ((variable init) ...) body1 body2 ...)
     (let name ((variable init) ...) (%lazily 'stream-let (let () body1 body2 ...))))))

;;; `(stream-match stream (pattern [fender] expression) ...)`: the first clause that fits. A pattern
;;; is a list, maybe dotted, of variables and `_`, or one of them for the whole stream.
(define-syntax stream-match
  (syntax-rules ()
    ((_ expression clause ...)
     (let ((items expression))
       (%check-stream 'stream-match items)
       (%try-stream-clauses items clause ...)))))

(define-syntax %try-stream-clauses
  (syntax-rules ()
    ((_ items) (%error 'stream-match "no pattern fits the stream"))
    ((_ items (pattern result) clause ...)
     (%try-stream-clauses items (pattern #t result) clause ...))
    ((_ items (pattern fender result) clause ...)
     (let ((try-next (lambda () (%try-stream-clauses items clause ...))))
       (%match-stream items pattern (if fender result (try-next)) (try-next))))))

(define-syntax %match-stream
  (syntax-rules (_)
    ((%match-stream items _ success failure) success)
    ((%match-stream items () success failure) (if (stream-null? items) success failure))
    ((%match-stream items (head . tail) success failure)
     (if (stream-pair? items)
         (let ((rest (stream-cdr items)))
           (%match-stream (stream-car items)
                          head
                          (%match-stream rest tail success failure)
                          failure))
         failure))
    ((%match-stream items variable success failure) (let ((variable items)) success))))

;;; `(stream-of expression clause ...)`: a comprehension. A clause is `(variable in stream)`,
;;; `(variable is value)` or a test.
(define-syntax stream-of
  (syntax-rules ()
    ((_ element clause ...) (%comprehend (clause ...) element stream-null))))

;; `afterwards` is the stream that follows the elements which these clauses give.
(define-syntax %comprehend
  (syntax-rules (in is)
    ((_ () element afterwards) (stream-cons element afterwards))
    ((_ ((variable in source) . clauses) element afterwards)
     (stream-let next ((items source))
       (if (%stream-goes-on? 'stream-of items)
           (let ((variable (stream-car items)))
             (%comprehend clauses element (next (stream-cdr items))))
           afterwards)))
    ((_ ((variable is value) . clauses) element afterwards)
     (let ((variable value)) (%comprehend clauses element afterwards)))
    ((_ (test . clauses) element afterwards)
     (if test (%comprehend clauses element afterwards) afterwards))))
