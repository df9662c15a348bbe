;; Composable continuations: all that lies between a prompt and an abort, which is copied on top of
;; whatever calls it.

;; What lies between one prompt and the next, or between the last prompt and the abort.
(define-record-type %slice
  (%make-slice tag frames winds handlers bindings)
  %slice?
  ;; That of the prompt under it.
  (tag %slice-tag)
  (frames %slice-frames)
  ;; Outermost first.
  (winds %slice-winds)
  ;; Those in force at its inner end.
  (handlers %slice-handlers)
  (bindings %slice-bindings))

;; The slices from the prompt `target` to the continuation `here`, outermost first.
(define (%capture-slices here target)
  (let next ((top here) (prompt (%prompt)) (winds (%winds))
             (handlers (%handlers)) (bindings (%parameter-bindings)) (slices '()))
    (let* ((base (%prompt-base prompt))
           (frames (or (%frames-above top base)
                       (%error 'abort-to-prompt
                               "a continuation that is entering the prompt has not arrived yet")))
           (own (do ((rest winds (cdr rest)) (own '() (cons (car rest) own)))
                    ((eq? rest (%prompt-winds prompt)) own)))
           (slices (cons (%make-slice (%prompt-tag prompt) frames own handlers bindings) slices)))
      (if (eq? prompt target)
          slices
          (next base (%prompt-outer prompt) (cdr (%prompt-winds prompt))
                (%prompt-handlers prompt) (%prompt-bindings prompt) slices)))))

;; Puts the slices back, the first of them directly on a prompt, and returns `result` to the last.
(define (%resume-slices slices result)
  (let ((slice (car slices)) (inner (cdr slices)))
    (%call-on-frames
     (%slice-frames slice)
     (lambda ()
       (do ((winds (%slice-winds slice) (cdr winds))) ((null? winds))
         (%enter-wind-again (car winds)))
       (%handlers (%slice-handlers slice))
       (%parameter-bindings (%slice-bindings slice))
       (if (null? inner)
           result
           (%call-in-prompt (%slice-tag (car inner))
                            (lambda () (%resume-slices inner result))))))))

(define (%enter-wind-again wind)
  (%enter-wind-environment! wind)
  ((%wind-before wind))
  (%push-wind! (%wind-before wind) (%wind-after wind)))

;; Whether nothing lies between the innermost prompt and the continuation `here`.
(define (%directly-on-prompt? here)
  (let ((prompt (%prompt)))
    (and prompt
         (eq? (%winds) (%prompt-winds prompt))
         (= (%continuation-depth here) (%continuation-depth (%prompt-base prompt))))))

;; The tag of the prompts that only stand under resumed slices. Nothing aborts to it.
(define %slice-base-tag (list "resumed"))

;; A call in tail position needs no prompt of its own, so that a generator takes constant space.
(define (%composable-continuation slices)
  (define (continuation . results)
    (let ((result (apply values results)))
      (call-with-current-continuation
       (lambda (here)
         (if (%directly-on-prompt? here)
             (%resume-slices slices result)
             (%with-prompt %slice-base-tag (lambda () (%resume-slices slices result)) #f))))))
  continuation)

(define (%abort-to who tag operands)
  (let ((target (%find-prompt tag)))
    (unless target
      (if (eq? who 'shift)
          (%error who "there is no `reset` around it")
          (%error who "there is no prompt with the tag" tag)))
    (call-with-current-continuation
     (lambda (here)
       (let ((continuation (%composable-continuation (%capture-slices here target))))
         ((%prompt-base target) (%make-abort (cons continuation operands))))))))

;;; `(abort-to-prompt tag obj ...)`: leaves the innermost prompt that has `tag`, and calls its handler
;;; on a continuation and the `obj`s. The continuation returns its operands from this call, runs on
;;; as far as that prompt, and returns what gets there.
(define (abort-to-prompt tag . operands)
  (%abort-to 'abort-to-prompt tag operands))

(define %reset-tag (list "reset"))

(define (%reset thunk)
  (%with-prompt %reset-tag thunk
                (lambda (continuation receiver)
                  (define (resume . results) (%reset (lambda () (apply continuation results))))
                  (%reset (lambda () (receiver resume))))))

;;; `(reset body ...)`: runs `body`, as the limit of any `shift` inside it.
(define-syntax %control:reset
  (syntax-rules ()
    ((_ body1 body2 ...) (%reset (lambda () body1 body2 ...)))))

;;; `(shift name body ...)`: runs `body` in place of the body of the innermost `reset`, with `name`
;;; bound to a procedure that runs the rest of that body.
(define-syntax %control:shift
  (syntax-rules ()
    ((_ name body1 body2 ...)
     (%abort-to 'shift %reset-tag (list (lambda (name) body1 body2 ...))))))
