;; SRFI 26: procedures made by leaving slots in a call.

;;; `<>`: a slot for one operand, in `cut` and `cute`.
(define-syntax <>
  (syntax-rules () ((_ . operands) (syntax-error "`<>` belongs directly inside `cut` or `cute`"))))

;;; `<...>`: a last slot for all remaining operands, in `cut` and `cute`.
(define-syntax <...>
  (syntax-rules () ((_ . operands) (syntax-error "`<...>` belongs at the end of `cut` or `cute`"))))

;;; `(cut proc operand ...)`: a procedure that makes this call, with its own operands in the slots.
(define-syntax cut
  (syntax-rules ()
    ((_ operator operand ...) (%fill-slots each-call (operator operand ...) () () ()))))

;;; `(cute proc operand ...)`: like `cut`, but evaluates all that is not a slot once, now.
(define-syntax cute
  (syntax-rules ()
    ((_ operator operand ...) (%fill-slots once (operator operand ...) () () ()))))

;; Moves the items across one at a time, gathering the bindings, the parameters and the call.
(define-syntax %fill-slots
  (syntax-rules (<> <...> once)
    ((_ timing () bindings parameters call) (let bindings (lambda parameters call)))
    ((_ timing (<...>) bindings (parameter ...) (part ...))
     (let bindings (lambda (parameter ... . rest) (apply part ... rest))))
    ((_ timing (<...> . items) bindings parameters call)
     (syntax-error "`<...>` must come last"))
    ((_ timing (<> . items) bindings (parameter ...) (part ...))
     (%fill-slots timing items bindings (parameter ... slot) (part ... slot)))
    ((_ once (item . items) (binding ...) parameters (part ...))
     (%fill-slots once items (binding ... (value item)) parameters (part ... value)))
    ((_ timing (item . items) bindings parameters (part ...))
     (%fill-slots timing items bindings parameters (part ... item)))))
