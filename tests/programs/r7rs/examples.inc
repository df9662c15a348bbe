;; Tables of examples, for the tests of the bundled libraries. Only a wrong result prints anything.
;;
;;   (examples expression => datum           the value is `equal?` to the datum
;;             expression gives (datum ...)  the same, for any number of values
;;             expression fails "text")      it raises an error whose message has this text
;;   (misuses (name operand ...) ...)        each call raises an error whose message starts "name:"

(define-syntax examples
  (syntax-rules (=> gives fails)
    ((_) #t)
    ((_ expression => expected . rest) (examples expression gives (expected) . rest))
    ((_ expression gives expected . rest)
     (begin (expect-values 'expression (lambda () expression) 'expected) (examples . rest)))
    ((_ expression fails text . rest)
     (begin (expect-error 'expression (lambda () expression) text #f) (examples . rest)))))

(define-syntax misuses
  (syntax-rules ()
    ((_ (name . operands) ...)
     (begin (expect-error '(name . operands) (lambda () (name . operands))
                          (string-append (symbol->string 'name) ":") #t)
            ...))))

;; A list of the values, or the message of an error, or a vector of anything else that was raised.
(define (outcome-of thunk)
  (guard (condition ((error-object? condition) (error-object-message condition))
                    (else (vector condition)))
    (call-with-values thunk list)))

(define (complain expression outcome expected)
  (for-each (lambda (label object) (display label) (write object))
            '("" " gave " ", not ")
            (list expression outcome expected))
  (newline))

(define (expect-values expression thunk expected)
  (let ((outcome (outcome-of thunk)))
    (unless (equal? outcome expected) (complain expression outcome expected))))

(define (expect-error expression thunk text at-start?)
  (define (found? message start)
    (let ((end (+ start (string-length text))))
      (and (<= end (string-length message))
           (or (string=? (substring message start end) text)
               (and (not at-start?) (found? message (+ start 1)))))))
  (let ((outcome (outcome-of thunk)))
    (unless (and (string? outcome) (found? outcome 0)) (complain expression outcome text))))

;; Calls `(proc note)`, and gives the list of what it passed to `note`.
(define (notes-of proc)
  (let ((notes '()))
    (proc (lambda (object) (set! notes (cons object notes))))
    (reverse notes)))

(define (changed object change!) (change! object) object)

;; How `compare` answers for a lesser, an equal and a greater first operand.
(define (orders compare lesser greater)
  (list (compare lesser greater) (compare lesser lesser) (compare greater lesser)))
