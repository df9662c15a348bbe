;; SRFI 166: formatters for objects, and for putting formatters in a row.

;;; `(each-in-list fmts)`: the formatters of a list, in order.
(define (each-in-list formatters)
  (%check-list 'each-in-list formatters)
  (%show-lambda (state) (%show-run-all state formatters)))

;;; `(each fmt ...)`: the formatters in order.
(define (%show:each . formatters) (%show-lambda (state) (%show-run-all state formatters)))

;;; `nothing`: prints nothing.
(define %show:nothing (%show:each))

;;; `(displayed obj)`: a string or a character as it is, and anything else as `writer` has it.
(define (displayed object) (if (%formatter? object) object (%show:each object)))

;; With a column and a width, it is pretty.
(define (%show-written state object shared? . layout)
  (%show-string state (apply %written object shared? (%show-ref state %show:radix)
                             (%show-ref state %show:precision) layout)))

;;; `(written obj)`: as `write` prints it, but with the present `radix` and `precision`.
(define (written object) (%show-lambda (state) (%show-written state object #f)))

;;; `(written-shared obj)`: like `written`, with the labels of `write-shared`.
(define (written-shared object) (%show-lambda (state) (%show-written state object #t)))

(define (%show-unlabelled object)
  (define (dotted tail) (%show:each ". " (%show-unlabelled tail)))
  (%show-lambda (state)
    (%show-run state
               (cond ((pair? object)
                      (%show:each "(" (joined/dot %show-unlabelled dotted object " ") ")"))
                     ((vector? object)
                      (%show:each "#(" (joined %show-unlabelled (vector->list object) " ") ")"))
                     (else (written object))))))

;;; `(written-simply obj)`: like `written` without labels, so only `trimmed/lazy` ends a cycle.
(define (written-simply object) (if (%circular? object) (%show-unlabelled object) (written object)))

(define (%show-pretty object shared?)
  (%show-lambda (state)
    (%show-written state object shared? (%show-ref state %show:col) (%show-ref state %show:width))
    (%show-string state "\n")))

;;; `(pretty obj)`: like `written`, indented as code is to fit in `width`, and then a newline.
(define (%show:pretty object) (%show-pretty object #f))

;;; `(pretty-shared obj)`: like `pretty`, with the labels of `write-shared`.
(define (pretty-shared object) (%show-pretty object #t))

;;; `(pretty-simply obj)`: like `pretty` without labels. What has a cycle is one endless line.
(define (pretty-simply object)
  (if (%circular? object) (%show-unlabelled object) (%show:pretty object)))

;; Calls `(proc quote-mark escape renamer)` on the optional operands of `escaped`.
(define (%with-escaping who text operands proc)
  (let* ((given (length operands))
         (quote-mark (if (> given 0) (car operands) #\"))
         (escape (or (if (> given 1) (cadr operands) #\\) quote-mark))
         (renamer (or (and (> given 2) (%optional who (cddr operands) #f))
                      (lambda (character) #f))))
    (%checked-string-length who text)
    (%check-char who quote-mark)
    (%check-char who escape)
    (%check-procedure who renamer)
    (proc quote-mark escape
          (lambda (character)
            (if (or (eqv? character quote-mark) (eqv? character escape))
                character
                (renamer character))))))

(define (%show-escaped text escape escaped-as)
  (%show-lambda (state)
    (let next ((start 0))
      (let ((end (string-index text escaped-as start)))
        (%show-string state (substring text start (or end (string-length text))))
        (when end
          (%show-run-all state (list escape (escaped-as (string-ref text end))))
          (next (+ end 1)))))))

;;; `(escaped string [quote escape renamer])`: `string` with `escape` (a backslash) before each
;;; `quote` (a double quote) and `escape`, and before what `renamer` gives for a character unless
;;; that is `#f`. If `escape` is `#f`, quotes are doubled.
(define (escaped text . operands)
  (%with-escaping 'escaped text operands
                  (lambda (quote-mark escape escaped-as) (%show-escaped text escape escaped-as))))

;;; `(maybe-escaped string pred [quote escape renamer])`: `escaped` and in quotes, if a character
;;; needs escaping or satisfies `pred`; and else `string` as it is.
(define (maybe-escaped text special? . operands)
  (%check-procedure 'maybe-escaped special?)
  (%with-escaping 'maybe-escaped text operands
                  (lambda (quote-mark escape escaped-as)
                    (if (or (string-any escaped-as text) (string-any special? text))
                        (%show:each quote-mark (%show-escaped text escape escaped-as) quote-mark)
                        (displayed text)))))

;; `items` may be circular. Without a `dot-mapper` it must not be dotted.
(define (%show-joined who mapper last-mapper dot-mapper items operands)
  (let ((separator (%optional who operands #f)))
    (%check-procedure who mapper)
    (%check-procedure who last-mapper)
    (when (and (not dot-mapper) (dotted-list? items)) (%expected who "a list" items))
    (%show-lambda (state)
      (let next ((rest items) (first? #t))
        (unless (null? rest)
          (when (and separator (not first?)) (%show-run state separator))
          (if (pair? rest)
              (begin (%show-run state ((if (null? (cdr rest)) last-mapper mapper) (car rest)))
                     (next (cdr rest) #f))
              (%show-run state (dot-mapper rest))))))))

;;; `(joined mapper list [separator])`: what `mapper` gives for each element, with `separator`
;;; between them.
(define (joined mapper items . operands) (%show-joined 'joined mapper mapper #f items operands))

;;; `(joined/prefix mapper list [separator])`: like `joined`, with `separator` before each.
(define (joined/prefix mapper items . operands)
  (%show:each (if (pair? items) (each-in-list operands) "")
              (%show-joined 'joined/prefix mapper mapper #f items operands)))

;;; `(joined/suffix mapper list [separator])`: like `joined`, with `separator` after each.
(define (joined/suffix mapper items . operands)
  (%show:each (%show-joined 'joined/suffix mapper mapper #f items operands)
              (if (pair? items) (each-in-list operands) "")))

;;; `(joined/last mapper last-mapper list [separator])`: like `joined`, with `last-mapper` for the
;;; last element.
(define (joined/last mapper last-mapper items . operands)
  (%show-joined 'joined/last mapper last-mapper #f items operands))

;;; `(joined/dot mapper dot-mapper list [separator])`: like `joined`, with `dot-mapper` for the end
;;; of a dotted list.
(define (joined/dot mapper dot-mapper items . operands)
  (%check-procedure 'joined/dot dot-mapper)
  (%show-joined 'joined/dot mapper mapper dot-mapper items operands))

;;; `(joined/range mapper start [end [separator]])`: like `joined`, over the integers from `start`
;;; up to `end`, or without end if that is `#f`.
(define (joined/range mapper start . operands)
  (let ((end (and (pair? operands) (car operands)))
        (separator (and (pair? operands) (%optional 'joined/range (cdr operands) #f))))
    (%check-procedure 'joined/range mapper)
    (for-each (lambda (bound)
                (unless (integer? bound) (%expected 'joined/range "an integer" bound)))
              (list start (or end start)))
    (%show-lambda (state)
      (do ((count start (+ count 1))) ((and end (>= count end)))
        (when (and separator (> count start)) (%show-run state separator))
        (%show-run state (mapper count))))))
