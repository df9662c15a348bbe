;; Promises. The state of one says what its content is:
;;   forced    the value
;;   delayed   a thunk that gives the value
;;   chained   a thunk that gives another promise
;;   merged    the promise that took over its work
;; A chained promise takes over the work of the one that its thunk gives, and nothing points from it
;; to that one, so a chain of any length is forced in constant space.

(define-record-type %promise
  (%make-promise state content)
  %promise?
  (state %promise-state %set-promise-state!)
  (content %promise-content %set-promise-content!))

;;; `(delay expression)`: a promise to evaluate `expression` when it is first forced.
(define-syntax delay
  (syntax-rules ()
    ((_ expression) (%make-promise 'delayed (lambda () expression)))))

;;; `(delay-force expression)`: like `(delay (force expression))`, but in constant space.
(define-syntax delay-force
  (syntax-rules ()
    ((_ expression) (%make-promise 'chained (lambda () expression)))))

;;; `(make-promise obj)`: `obj` if it is a promise, and otherwise a promise already forced to `obj`.
(define (make-promise object)
  (if (%promise? object) object (%make-promise 'forced object)))

;;; `(promise? obj)`: whether `obj` is a promise.
(define (promise? object) (%promise? object))

;;; `(force promise)`: the value of `promise`, computed at most once. Any other object is its own
;;; value.
(define (force object)
  (cond ((not (%promise? object)) object)
        ((eq? (%promise-state object) 'forced) (%promise-content object))
        (else (%fulfil object))))

(define (%promise-owner promise)
  (if (eq? (%promise-state promise) 'merged) (%promise-owner (%promise-content promise)) promise))

(define (%update-promise! promise state content)
  (%set-promise-state! promise state)
  (%set-promise-content! promise content))

(define (%fulfil promise)
  (let ((state (%promise-state promise)))
    (case state
      ((forced) (%promise-content promise))
      ((merged) (%fulfil (%promise-content promise)))
      (else
       (let* ((result ((%promise-content promise)))
              (owner (%promise-owner promise)))
         ;; The thunk may have forced this same promise, and then the first value stands.
         (cond ((eq? (%promise-state owner) 'forced) (%promise-content owner))
               ((eq? state 'delayed) (%update-promise! owner 'forced result) result)
               (else (%take-over! owner result) (%fulfil owner))))))))

(define (%take-over! promise next)
  (unless (%promise? next) (%expected 'delay-force "a promise" next))
  (let ((next (%promise-owner next)))
    (%update-promise! promise (%promise-state next) (%promise-content next))
    (unless (or (eq? next promise) (eq? (%promise-state next) 'forced))
      (%update-promise! next 'merged promise))))
