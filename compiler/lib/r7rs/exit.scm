;; Ending the program.

;; The system keeps eight bits of a status, so a failure such as 256 must not pass for success.
(define (%exit-status object)
  (cond ((not object) 1)
        ((not (exact-integer? object)) 0)
        ((<= -255 object 255) (modulo object 256))
        (else 255)))

;;; `(exit [status])`: runs the outstanding `after` thunks and ends the program. `#t` or no operand
;;; means success, `#f` failure, and an exact integer is the exit status.
(define exit
  (case-lambda
    (() (exit #t))
    ((status) (%rewind '()) (%halt (%exit-status status)))))

;;; `(emergency-exit [status])`: like `exit`, but runs no `after` thunks.
(define emergency-exit
  (case-lambda
    (() (%halt 0))
    ((status) (%halt (%exit-status status)))))
