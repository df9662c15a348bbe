;; Names for the registers in which the VM keeps the dynamic environment.
;; `(%winds)` reads a register and `(%winds value)` sets it.

;; The calls of `dynamic-wind` whose thunk is running, innermost first.
(define %winds
  (case-lambda (() (%register 0)) ((winds) (%set-register! 0 winds))))

;; The exception handlers, innermost first.
(define %handlers
  (case-lambda (() (%register 1)) ((handlers) (%set-register! 1 handlers))))

;; An association list of the parameters that `parameterize` has bound.
(define %parameter-bindings
  (case-lambda (() (%register 2)) ((bindings) (%set-register! 2 bindings))))

;; Whatever the dialect keeps in the dynamic environment.
(define %dialect-state
  (case-lambda (() (%register 3)) ((state) (%set-register! 3 state))))

;; The VM calls `(hook object)` for an exception while there is a handler.
(define (%set-raise-hook! hook) (%set-register! 4 hook))

;; The VM calls `(hook winds continuation values)` for a jump that enters or leaves a wind.
(define (%set-rewind-hook! hook) (%set-register! 5 hook))

;; The innermost prompt, or #f.
(define %prompt
  (case-lambda (() (%register 6)) ((prompt) (%set-register! 6 prompt))))

;; As `%parameter-bindings`, for those that were made outside that prompt.
(define %outer-parameter-bindings
  (case-lambda (() (%register 7)) ((bindings) (%set-register! 7 bindings))))

;; `call/ec`, once there has been a prompt.
(define %escape-hook
  (case-lambda (() (%register 8)) ((hook) (%set-register! 8 hook))))

;; As `call/cc`, for a continuation that is only used to escape. Inside a prompt the call may be
;; resumed elsewhere, and must then be left there.
(define (%call-with-escape proc)
  (if (%prompt) ((%escape-hook) proc) (call-with-current-continuation proc)))
