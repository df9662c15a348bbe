;; The procedures of the reference evaluator that are not primitive. Its own continuations, from
;; `capture`, know nothing of winds, handlers or parameters.

(define (length items) (if (null? items) 0 (+ 1 (length (cdr items)))))
(define (fold-left combine seed items)
  (if (null? items) seed (fold-left combine (combine seed (car items)) (cdr items))))
(define (square x) (* x x))
(define (values . items) items)
(define (call-with-values producer consumer) (apply consumer (producer)))
(define (environment . imports) imports)

(define winds '())
(define handlers '())
(define settings '())

(define (dynamic-wind before thunk after)
  (before)
  (set! winds (cons (cons before after) winds))
  (let ((result (thunk))) (set! winds (cdr winds)) (after) result))

(define (travel-to target)
  (if (not (eq? winds target))
      (if (> (length winds) (length target))
          (let ((after (cdr (car winds)))) (set! winds (cdr winds)) (after) (travel-to target))
          (begin (travel-to (cdr target)) ((car (car target))) (set! winds target)))))

(define (call/cc receiver)
  (let ((its-winds winds) (its-handlers handlers) (its-settings settings))
    (capture
     (lambda (k)
       (receiver (lambda (value)
                   (travel-to its-winds)
                   (set! handlers its-handlers)
                   (set! settings its-settings)
                   (k value)))))))

(define (with-handlers inner thunk)
  (let ((outer handlers))
    (set! handlers inner)
    (let ((result (thunk))) (set! handlers outer) result)))

(define (with-exception-handler handler thunk) (with-handlers (cons handler handlers) thunk))

(define (raise-continuable object)
  (let ((handler (car handlers))) (with-handlers (cdr handlers) (lambda () (handler object)))))

(define raise raise-continuable)

(define (with-guard clause thunk)
  ((call/cc
    (lambda (leave)
      (with-exception-handler
       (lambda (object) (leave (lambda () (clause object))))
       (lambda () (let ((result (thunk))) (lambda () result))))))))

;; Given a value, a parameter answers with the entry of `settings` that would bind it to that.
(define (make-parameter value . converter)
  (let* ((convert (if (pair? converter) (car converter) (lambda (x) x)))
         (key (list (convert value))))
    (case-lambda
      (() (let next ((rest settings))
            (if (null? rest)
                (car key)
                (if (eq? (car (car rest)) key) (cdr (car rest)) (next (cdr rest))))))
      ((new) (cons key (convert new))))))

(define (with-parameter parameter value thunk)
  (let ((setting (parameter value)) (outer settings))
    (set! settings (cons setting outer))
    (let ((result (thunk))) (set! settings outer) result)))

;; Each clause is its number of parameters and a procedure.
(define (choose-clause . clauses)
  (lambda operands
    (let next ((rest clauses))
      (if (= (car rest) (length operands))
          (apply (car (cdr rest)) operands)
          (next (cdr (cdr rest)))))))
