;; Makes the code that matches a value against a parsed pattern.
;;
;; In `(%match-code tree value place success failure)`, `value` is a variable. `success` is used
;; once, in the scope of the pattern's variables. `failure` is copied, so it is only ever a call.
;; `place` is #f, or says where the value was found: `("item" kind cursor)` or `("tail" pair)`.

(define-syntax %match-code
  (syntax-rules ()
    ((_ ("any") value place success failure) success)
    ((_ ("bind" variable) value place success failure) (let ((variable value)) success))
    ((_ ("equal" expected) value place success failure)
     (if (equal? value expected) success failure))
    ((_ ("item" kind first others) cursor place success failure)
     (if (%match-cursor "more?" kind cursor)
         (let ((item (%match-cursor "item" kind cursor)) (next (%match-cursor "next" kind cursor)))
           (%match-code first item ("item" kind cursor)
                        (%match-code others next ("tail" cursor) success failure)
                        failure))
         failure))
    ((_ ("end" kind) cursor place success failure)
     (if (%match-cursor "end?" kind cursor) success failure))
    ((_ ("and" first second) value place success failure)
     (%match-code first value place (%match-code second value place success failure) failure))
    ((_ ("test" predicate tree) value place success failure)
     (if (predicate value) (%match-code tree value place success failure) failure))
    ((_ ("as" name tree) value place success failure)
     (let ((name value)) (%match-code tree value place success failure)))
    ((_ ("on" expression tree) value place success failure)
     (let ((result expression)) (%match-code tree result #f success failure)))
    ((_ ("not" tree) value place success failure)
     (let ((differs (lambda () success))) (%match-code tree value place failure (differs))))
    ((_ ("or" variables (first . bound1) (second . bound2)) value place success failure)
     (let* ((join (lambda variables success))
            (try-second (lambda ()
                          (%match-code second value place
                                       (%match-join join variables bound2)
                                       failure))))
       (%match-code first value place (%match-join join variables bound1) (try-second))))
    ((_ ("getter" tree) value place . outcomes)
     (%match-code ("on" (lambda () (%match-place "get" place)) tree) value #f . outcomes))
    ((_ ("setter" tree) value place . outcomes)
     (%match-code ("on" (lambda (new) (%match-place "set" place new)) tree) value #f . outcomes))
    ((_ ("repeat" kind least most reserved repeated ((variable gathered) ...) after)
        start place success failure)
     (let ((count (- (%match-cursor "left" kind start) reserved)) (limit most))
       (if (and (>= count least) (or (not limit) (<= count limit)))
           (let repeat ((cursor start) (count count) (gathered '()) ...)
             (if (= count 0)
                 (%match-code after cursor #f success failure)
                 (let ((item (%match-cursor "item" kind cursor)))
                   (%match-code repeated item ("item" kind cursor)
                                (repeat (%match-cursor "next" kind cursor)
                                        (- count 1)
                                        (cons variable gathered) ...)
                                failure))))
           failure)))
    ;; Depth first: a node is the target, or else its head is on the path to one of its operands.
    ((_ ("search" path ((variable gathered) ...) target) root place success failure)
     (let search ((node root) (backtrack (lambda () failure)) (gathered '()) ...)
       (define (descend)
         (%match-code ("item" "list" path ("bind" operands)) node #f
                      (let try ((operands operands))
                        (if (pair? operands)
                            (search (car operands)
                                    (lambda () (try (cdr operands)))
                                    (cons variable gathered) ...)
                            (backtrack)))
                      (backtrack)))
       (%match-code target node #f success (descend))))))

;; Leaves one side of an `or`. The variables that only the other side binds are #f.
(define-syntax %match-join
  (syntax-rules ()
    ((_ join (variable ...) ((bound spare) ...))
     (let* ((spare bound) ... (variable #f) ... (bound spare) ...) (join variable ...)))))

;; A cursor in a list is its tail. In a vector or a record, it is an index.
(define-syntax %match-cursor
  (syntax-rules ()
    ((_ "more?" "list" tail) (pair? tail))
    ((_ "item" "list" tail) (car tail))
    ((_ "next" "list" tail) (cdr tail))
    ((_ "end?" "list" tail) (null? tail))
    ((_ "left" "list" tail) (%match-pair-count tail))
    ((_ "set" "list" tail new) (set-car! tail new))

    ((_ "more?" ("vector" items) index) (< index (vector-length items)))
    ((_ "item" ("vector" items) index) (vector-ref items index))
    ((_ "end?" ("vector" items) index) (= index (vector-length items)))
    ((_ "left" ("vector" items) index) (- (vector-length items) index))
    ((_ "set" ("vector" items) index new) (vector-set! items index new))

    ;; A pattern may leave out the last fields, and one with too many is an error.
    ((_ "more?" ("record" record type) index) #t)
    ((_ "item" ("record" record type) index) (%record-ref record type index 'match))
    ((_ "end?" ("record" record type) index) #t)
    ((_ "left" ("record" record type) index) (- (%record-type-size type) index))
    ((_ "set" ("record" record type) index new) (%match-set-field! record type index new))

    ((_ "next" kind index) (+ index 1))))

(define-syntax %match-place
  (syntax-rules ()
    ((_ "get" ("item" kind cursor)) (%match-cursor "item" kind cursor))
    ((_ "set" ("item" kind cursor) new) (%match-cursor "set" kind cursor new))
    ((_ "get" ("tail" pair)) (cdr pair))
    ((_ "set" ("tail" pair) new) (set-cdr! pair new))
    ((_ . operands)
     (syntax-error "a `get!` or `set!` pattern must be part of a pair, a vector or a record"))))

;; The number of pairs in a list, proper or not; -1 if it is circular, so that no count fits.
(define (%match-pair-count items)
  (let count ((fast items) (slow items) (pairs 0))
    (cond ((not (pair? fast)) pairs)
          ((not (pair? (cdr fast))) (+ pairs 1))
          ((eq? (cddr fast) (cdr slow)) -1)
          (else (count (cddr fast) (cdr slow) (+ pairs 2))))))

(define (%match-record? object type)
  (or (%record? object type)
      (begin (%check-record-type 'match type) #f)))

(define (%match-field-index type name)
  (let search ((owner type))
    (unless owner (%error 'match "the record type has no field of this name:" type name))
    (let ((found (memq name (reverse (vector->list (record-type-field-names owner))))))
      (if found
          (+ (%inherited-field-count owner) (length (cdr found)))
          (search (record-type-parent owner))))))

(define (%match-set-field! record type index new)
  (let ((own (- index (%inherited-field-count type))))
    (cond ((negative? own) (%match-set-field! record (record-type-parent type) index new))
          ((record-field-mutable? type own) (%record-set! record type index new 'match))
          (else (%error 'match "a `set!` pattern names an immutable field of" record)))))
