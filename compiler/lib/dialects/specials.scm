;; Special variables, for the `pieces` dialects.
;;
;; Binding is shallow: each special name has a fixed slot, which holds its current binding (a pair
;; whose car is the value), or #f if that is the global one. The slots form a table with rows of
;; eight, kept in `%dialect-state`. To bind is to replace the table by a copy that shares all other
;; rows. So a continuation or a closure keeps every binding by keeping one table.

(define (%special-binding row column)
  (let* ((table (%dialect-state))
         (slots (and table (< row (vector-length table)) (vector-ref table row))))
    (and slots (vector-ref slots column))))

(define-syntax %special-ref
  (syntax-rules ()
    ((_ row column name)
     (let ((binding (%special-binding row column)))
       (if binding (car binding) (%global name))))))

(define-syntax %special-set!
  (syntax-rules ()
    ((_ row column name expression)
     (let* ((value expression) (binding (%special-binding row column)))
       (if binding (set-car! binding value) (set! (%global name) value))
       value))))

(define (%bind-special! row column value)
  (let* ((old (or (%dialect-state) #()))
         (missing (- (+ row 1) (vector-length old)))
         (table (if (> missing 0) (vector-append old (make-vector missing #f)) (vector-copy old)))
         (slots (cond ((vector-ref table row) => vector-copy) (else (make-vector 8 #f)))))
    (vector-set! slots column (cons value '()))
    (vector-set! table row slots)
    (%dialect-state table)))

(define-syntax %restoring-specials
  (syntax-rules ()
    ((_ expression)
     (let* ((table (%dialect-state)) (result expression))
       (%dialect-state table)
       result))))

;; A procedure restores the bindings when it returns, unless it was entered by a tail call: then
;; its caller's frame will, and a loop takes no space. The caller leaves word of that here.
(define %tail-callee #f)

(define (%before-tail-call callee last-operand)
  (set! %tail-callee callee)
  last-operand)

(define-syntax %enter-procedure
  (syntax-rules ()
    ((_ procedure call)
     (let ((is-tail-call (eq? %tail-callee procedure)))
       (set! %tail-callee #f)
       (if is-tail-call call (%restoring-specials call))))))

(define %close-over-specials
  (named-lambda (function procedure)
    (%check-procedure 'function procedure)
    (let ((table (%dialect-state)))
      (define (run operands)
        (%dialect-state table)
        (apply procedure (%before-tail-call procedure operands)))
      (define (closure . operands) (%enter-procedure closure (run operands)))
      closure)))
