;; Operand checks. `who` is always the name of the procedure that the user called.

(define (%expected who what object)
  (%error who (string-append "expected " what ", got") object))

(define (%check-procedure who object)
  (unless (procedure? object) (%expected who "a procedure" object)))

(define (%check-list who object)
  (unless (list? object) (%expected who "a list" object)))

(define (%check-count who object)
  (unless (and (exact-integer? object) (>= object 0))
    (%expected who "an exact integer that is not negative" object)))

(define (%checked-vector-length who object)
  (if (vector? object) (vector-length object) (%expected who "a vector" object)))

(define (%checked-string-length who object)
  (if (string? object) (string-length object) (%expected who "a string" object)))

(define (%check-index who index lowest highest)
  (unless (and (exact-integer? index) (<= lowest index highest))
    (%expected who
               (string-append "an index from " (number->string lowest)
                              " to " (number->string highest))
               index)))

(define (%check-range who start end size)
  (%check-index who start 0 size)
  (%check-index who end start size))

;; `(%if-more (who items rest) more done)` is one step of a walk along the list `items`:
;; `more` if its tail `rest` has an element, `done` if it is empty, and otherwise an error.
(define-syntax %if-more
  (syntax-rules ()
    ((_ (who items rest) more done)
     (if (pair? rest) more (if (null? rest) done (%error who "expected a list, got" items))))))

;; `(%range-lambda (parameter ...) (who size start end) body ...)` is a procedure that takes an
;; optional `start` and `end` after its parameters, and checks them against `size`.
(define-syntax %range-lambda
  (syntax-rules ()
    ((_ (parameter ...) (who size start end) body ...)
     (letrec ((who (case-lambda
                     ((parameter ...) (who parameter ... 0 size))
                     ((parameter ... start) (who parameter ... start size))
                     ((parameter ... start end) (%check-range 'who start end size) body ...))))
       who))))
