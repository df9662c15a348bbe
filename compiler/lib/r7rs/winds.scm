;; `dynamic-wind`, and the travel between two points of the tree of winds that a jump makes.

(define-record-type %wind
  (%make-wind depth before after handlers parameter-bindings dialect-state)
  %wind?
  (depth %wind-depth)
  (before %wind-before)
  (after %wind-after)
  (handlers %wind-handlers)
  (parameter-bindings %wind-parameter-bindings)
  (dialect-state %wind-dialect-state))

(define (%winds-depth winds)
  (if (null? winds) 0 (%wind-depth (car winds))))

;;; `(dynamic-wind before thunk after)`: calls `thunk`, with a call of `before` whenever control
;;; enters it and of `after` whenever control leaves it.
(define (dynamic-wind before thunk after)
  (%check-procedure 'dynamic-wind before)
  (%check-procedure 'dynamic-wind thunk)
  (%check-procedure 'dynamic-wind after)
  (%set-rewind-hook! %rewind-and-continue)
  (before)
  (let ((outer (%winds)))
    (%push-wind! before after)
    (let ((result (thunk)))
      ;; Inside a prompt, this call may have been resumed on top of other winds.
      (%winds (if (%prompt) (cdr (%winds)) outer))
      (after)
      result)))

(define (%push-wind! before after)
  (let ((outer (%winds)))
    (%winds (cons (%make-wind (+ (%winds-depth outer) 1) before after
                              (%handlers) (%parameter-bindings) (%dialect-state))
                  outer))))

(define (%enter-wind-environment! wind)
  (%handlers (%wind-handlers wind))
  (%parameter-bindings (%wind-parameter-bindings wind))
  (%dialect-state (%wind-dialect-state wind)))

;; Runs a thunk of the first of `winds` in the dynamic environment of its `dynamic-wind` call.
(define (%run-wind-thunk winds thunk)
  (%winds (cdr winds))
  (%enter-wind-environment! (car winds))
  (thunk))

;; Leaves the winds that `target` does not share, innermost first, then enters its own.
(define (%rewind target)
  (let travel ((from (%winds)) (to target))
    (cond ((eq? from to))
          ((> (%winds-depth from) (%winds-depth to))
           (%run-wind-thunk from (%wind-after (car from)))
           (travel (cdr from) to))
          (else
           (travel from (cdr to))
           (%run-wind-thunk to (%wind-before (car to))))))
  (%winds target))

(define (%rewind-and-continue target continuation result)
  (%rewind target)
  (continuation result))
