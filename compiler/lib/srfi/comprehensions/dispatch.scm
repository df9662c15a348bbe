;; SRFI 42: the generators that are chosen while the program runs. A dispatcher takes a list of
;; operands, and gives #f or a procedure `next`. `(next end)` is the next value, or else `end`.

;;; `(: variable operand ...)`: runs through lists, strings, vectors, a range of numbers or of
;;; characters, or a port, as the current dispatcher sees fit.
(define-syntax :
  (syntax-rules (index)
    ((_ then variable (index i) operand ...) (:parallel then (: variable operand ...) (:integers i)))
    ((_ then variable operand1 operand2 ...)
     (%ec-dispatched then variable : %ec-dispatcher operand1 operand2 ...))))

;;; `(:dispatched variable dispatcher operand ...)`: like `:`, with this dispatcher.
(define-syntax :dispatched
  (syntax-rules (index)
    ((_ then variable (index i) operand ...)
     (:parallel then (:dispatched variable operand ...) (:integers i)))
    ((_ then variable dispatcher operand1 operand2 ...)
     (%ec-dispatched then variable :dispatched dispatcher operand1 operand2 ...))))

(define-syntax %ec-dispatched
  (syntax-rules ()
    ((_ then variable who dispatcher operand ...)
     (:do then
          (let ((next (%ec-dispatch 'who dispatcher (list operand ...))) (end (list 'end))))
          ((variable (next end)))
          (not (eq? variable end))
          (let ())
          #t
          ((next end))))))

(define (%ec-dispatch who dispatcher operands)
  (%check-procedure who dispatcher)
  (let ((next (dispatcher operands)))
    (if (procedure? next) next (%error who "no generator takes the operands" operands))))

;;; `(:generator-proc (generator operand ...))`: a procedure that gives the generator's next value
;;; on each call, or its own argument once there are no more.
(define-syntax :generator-proc
  (syntax-rules ()
    ((_ (generator operand ...)) (generator (%ec-as-procedure value) value operand ...))))

(define-syntax %ec-as-procedure
  (syntax-rules ()
    ((_ value (_ (_ outer setup ...) ((variable start) ...) more? (_ inner effect ...) again?
                 (step ...)))
     (let outer
       setup ...
       (let ((resume #f))
         (define (finish end) (set! resume values) end)
         (define (turn end variable ...)
           (if more?
               (let inner
                 effect ...
                 (set! resume (lambda (end) (if again? (turn end step ...) (finish end))))
                 value)
               (finish end)))
         (set! resume (let ((variable start) ...) (lambda (end) (turn end variable ...))))
         (lambda (end) (resume end)))))))

(define (%ec-initial-dispatcher operands)
  (define count (length operands))
  (define (all? test) (every?-ec (:list operand operands) (test operand)))
  (define (start) (if (= count 1) 0 (car operands)))
  (define (stop) (if (= count 1) (car operands) (cadr operands)))
  (define (step) (if (= count 3) (caddr operands) 1))
  (cond ((= count 0) 'SRFI-42)
        ((and (<= count 3) (all? exact-integer?)) (:generator-proc (:range (start) (stop) (step))))
        ((all? list?) (:generator-proc (:list (apply append operands))))
        ((all? string?) (:generator-proc (:string (%ec-joined string-append operands))))
        ((all? vector?) (:generator-proc (:vector (%ec-joined vector-append operands))))
        ((and (<= count 3) (all? real?)) (:generator-proc (:real-range (start) (stop) (step))))
        ((and (= count 2) (all? char?)) (:generator-proc (:char-range (start) (stop))))
        ((not (input-port? (car operands))) #f)
        ((= count 1) (:generator-proc (:port (car operands))))
        ((and (= count 2) (procedure? (cadr operands)))
         (:generator-proc (:port (car operands) (cadr operands))))
        (else #f)))

(define (%ec-joined join sequences)
  (if (null? (cdr sequences)) (car sequences) (apply join sequences)))

(define %ec-dispatcher %ec-initial-dispatcher)

;;; `(make-initial-:-dispatch)`: the dispatcher that `:` starts with.
(define (make-initial-:-dispatch) %ec-initial-dispatcher)

;;; `(:-dispatch-ref)`: the dispatcher of `:`.
(define (:-dispatch-ref) %ec-dispatcher)

;;; `(:-dispatch-set! dispatcher)`: changes the dispatcher of `:`.
(define (:-dispatch-set! dispatcher)
  (%check-procedure ':-dispatch-set! dispatcher)
  (set! %ec-dispatcher dispatcher))

;;; `(dispatch-union first second)`: a dispatcher for the operands that either takes. It is an error
;;; if both do.
(define (dispatch-union first second)
  (define (as-list names) (if (list? names) names (list names)))
  (%check-procedure 'dispatch-union first)
  (%check-procedure 'dispatch-union second)
  (lambda (operands)
    (let* ((one (first operands)) (other (second operands)))
      (cond ((null? operands) (append (as-list one) (as-list other)))
            ((and one other) (%error 'dispatch-union "both dispatchers take the operands" operands))
            (else (or one other))))))
