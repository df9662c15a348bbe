;; Operand checks. `who` is always the name of the procedure that the user called.

(define (%expected who what object)
  (%error who (string-append "expected " what ", but got") object))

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
     (if (pair? rest) more (if (null? rest) done (%error who "expected a list, but got" items))))))

;; `(%range-lambda (parameter ...) (who measure sequence start end) body ...)` is a procedure that
;; takes an optional `start` and `end` after its parameters: a range of `sequence`, whose length is
;; `(measure who sequence)`.
(define-syntax %range-lambda
  (syntax-rules ()
    ((_ (parameter ...) (who measure sequence start end) body ...)
     (case-lambda
       ((parameter ...) (let ((start 0) (end (measure who sequence))) body ...))
       ((parameter ... start . optional-end)
        (let ((end (%range-end who start optional-end (measure who sequence)))) body ...))))))

(define (%range-end who start optional-end size)
  (let ((end (%optional who optional-end size)))
    (%check-range who start end size)
    end))

;; The last operand, from a rest list that may hold one.
(define (%optional who operands default)
  (cond ((null? operands) default)
        ((null? (cdr operands)) (car operands))
        (else (%error who "too many operands, starting with" (cadr operands)))))

;; Calls `(proc start1 end1 start2 end2)` on up to four optional `bounds` of two sequences.
(define (%with-two-ranges who bounds size1 size2 proc)
  (define (bound index default)
    (if (< index (length bounds)) (list-ref bounds index) default))
  (let ((start1 (bound 0 0))
        (end1 (bound 1 size1))
        (start2 (bound 2 0))
        (end2 (if (> (length bounds) 3) (%optional who (cdddr bounds) size2) size2)))
    (%check-range who start1 end1 size1)
    (%check-range who start2 end2 size2)
    (proc start1 end1 start2 end2)))
