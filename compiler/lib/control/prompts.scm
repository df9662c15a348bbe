;; Prompts. Each is also a wind, so that every jump enters and leaves it.
;;
;; What runs inside a prompt may be resumed anywhere, so its frames must not remember what is
;; outside. There the handlers and the parameter bindings start afresh, and reach those outside only
;; through `%prompt` and `%outer-parameter-bindings`.

(define-record-type %prompt-record
  (%make-prompt tag base outer outer-bindings winds)
  %prompt?
  (tag %prompt-tag)
  ;; The continuation of what runs inside it, but for being outside its wind.
  (base %prompt-base)
  (outer %prompt-outer)
  (outer-bindings %prompt-outer-bindings)
  ;; The winds just inside it, of which its own is the first.
  (winds %prompt-winds %set-prompt-winds!))

;; The handlers and the bindings that were in force where the prompt was set.
(define (%prompt-handlers prompt) (%wind-handlers (car (%prompt-winds prompt))))
(define (%prompt-bindings prompt) (%wind-parameter-bindings (car (%prompt-winds prompt))))

;; What a jump carries to a prompt's base.
(define-record-type %abort
  (%make-abort operands)
  %abort?
  (operands %abort-operands))

;; Calls `thunk` inside a prompt, and `handler` on the operands of a jump to it.
(define (%with-prompt tag thunk handler)
  (let ((outcome (%call-in-prompt tag thunk)))
    (cond ((%abort? outcome) (apply handler (%abort-operands outcome)))
          (else (%leave-prompt! (%prompt)) outcome))))

;; The frame that calls this is the prompt's base.
(define (%call-in-prompt tag thunk)
  (call-with-current-continuation
   (lambda (base)
     (let* ((outer (%prompt))
            (prompt (%make-prompt tag base outer (%all-parameter-bindings) #f)))
       (%set-rewind-hook! %rewind-and-continue)
       (%set-raise-hook! %call-handler)
       (%escape-hook call/ec)
       (%push-wind! (lambda () (%set-prompt! prompt)) (lambda () (%set-prompt! outer)))
       (%set-prompt-winds! prompt (%winds))
       (%set-prompt! prompt)
       (%handlers %prompt-first-handlers)
       (%parameter-bindings '())
       (thunk)))))

(define (%leave-prompt! prompt)
  (%winds (cdr (%prompt-winds prompt)))
  (%handlers (%prompt-handlers prompt))
  (%parameter-bindings (%prompt-bindings prompt))
  (%set-prompt! (%prompt-outer prompt)))

(define (%set-prompt! prompt)
  (%prompt prompt)
  (%outer-parameter-bindings (if prompt (%prompt-outer-bindings prompt) '())))

(define (%all-parameter-bindings)
  (do ((rest (%parameter-bindings) (cdr rest))
       (all (%outer-parameter-bindings) (%rebind-parameter (car rest) all)))
      ((null? rest) all)))

;; The one handler with which a prompt starts. It stands for those outside the innermost prompt.
(define %prompt-first-handlers
  (list (lambda (condition) (%prompt-raise-outside (%prompt) condition))))

(define (%prompt-raise-outside prompt condition)
  (let next ((handlers (%prompt-handlers prompt)) (condition condition))
    (cond ((null? handlers) (%handlers '()) (raise condition))
          ((eq? handlers %prompt-first-handlers)
           (%prompt-raise-outside (%prompt-outer prompt) condition))
          (else (%handlers (list (lambda (condition) (next (cdr handlers) condition))))
                ((car handlers) condition)))))

;; The innermost prompt that has the tag, or #f.
(define (%find-prompt tag)
  (let next ((prompt (%prompt)))
    (and prompt (if (eq? (%prompt-tag prompt) tag) prompt (next (%prompt-outer prompt))))))

;;; `(make-prompt-tag [name])`: a new tag for prompts. `name` shows when it is written.
(define make-prompt-tag
  (case-lambda
    (() (list "prompt"))
    ((name) (list name))))

;;; `(call-with-prompt tag thunk handler)`: calls `thunk`. If that aborts to `tag`, calls `handler` in
;;; its place, on the continuation up to here and the operands of the abort.
(define (call-with-prompt tag thunk handler)
  (%check-procedure 'call-with-prompt thunk)
  (%check-procedure 'call-with-prompt handler)
  (%with-prompt tag thunk handler))

;;; `(call/ec proc)`: calls `proc` on a procedure that returns its operands from this call, and that
;;; can be used only while this call is in progress.
(define (call/ec proc)
  (%check-procedure 'call/ec proc)
  (let ((tag (make-prompt-tag)))
    (define (escape . results)
      (let ((prompt (%find-prompt tag)))
        (unless prompt (%error 'call/ec "this escape procedure is used after its call has ended"))
        ((%prompt-base prompt) (%make-abort results))))
    (%with-prompt tag (lambda () (proc escape)) values)))

;;; `(let/ec name body ...)`: runs `body` with `name` bound to a procedure that escapes from it, as
;;; `call/ec` gives.
(define-syntax let/ec
  (syntax-rules ()
    ((_ name body1 body2 ...) (call/ec (lambda (name) body1 body2 ...)))))
