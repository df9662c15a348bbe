;; SRFI 135: comparing texts, searching them, and going over their characters.

(define (%compare-textuals who compare first second others)
  (apply compare (%textual-string who first) (%textual-string who second)
         (%textual-strings who others)))

;;; `(textual=? textual1 textual2 ...)`: like `string=?`.
(define (textual=? a b . others) (%compare-textuals 'textual=? string=? a b others))

;;; `(textual<? textual1 textual2 ...)`: like `string<?`.
(define (textual<? a b . others) (%compare-textuals 'textual<? string<? a b others))

;;; `(textual>? textual1 textual2 ...)`: like `string>?`.
(define (textual>? a b . others) (%compare-textuals 'textual>? string>? a b others))

;;; `(textual<=? textual1 textual2 ...)`: like `string<=?`.
(define (textual<=? a b . others) (%compare-textuals 'textual<=? string<=? a b others))

;;; `(textual>=? textual1 textual2 ...)`: like `string>=?`.
(define (textual>=? a b . others) (%compare-textuals 'textual>=? string>=? a b others))

;;; `(textual-ci=? textual1 textual2 ...)`: like `string-ci=?`.
(define (textual-ci=? a b . others) (%compare-textuals 'textual-ci=? string-ci=? a b others))

;;; `(textual-ci<? textual1 textual2 ...)`: like `string-ci<?`.
(define (textual-ci<? a b . others) (%compare-textuals 'textual-ci<? string-ci<? a b others))

;;; `(textual-ci>? textual1 textual2 ...)`: like `string-ci>?`.
(define (textual-ci>? a b . others) (%compare-textuals 'textual-ci>? string-ci>? a b others))

;;; `(textual-ci<=? textual1 textual2 ...)`: like `string-ci<=?`.
(define (textual-ci<=? a b . others) (%compare-textuals 'textual-ci<=? string-ci<=? a b others))

;;; `(textual-ci>=? textual1 textual2 ...)`: like `string-ci>=?`.
(define (textual-ci>=? a b . others) (%compare-textuals 'textual-ci>=? string-ci>=? a b others))

(define (%on-two-textuals who proc first second bounds)
  (let ((first (%textual-string who first)) (second (%textual-string who second)))
    (%with-two-ranges who bounds (string-length first) (string-length second)
                      (lambda (start1 end1 start2 end2)
                        (proc first second start1 end1 start2 end2)))))

;;; `(textual-prefix-length textual1 textual2 [start1 end1 start2 end2])`: like
;;; `string-prefix-length`.
(define (textual-prefix-length a b . bounds)
  (%on-two-textuals 'textual-prefix-length string-prefix-length a b bounds))

;;; `(textual-suffix-length textual1 textual2 [start1 end1 start2 end2])`: like
;;; `string-suffix-length`.
(define (textual-suffix-length a b . bounds)
  (%on-two-textuals 'textual-suffix-length string-suffix-length a b bounds))

;;; `(textual-prefix? textual1 textual2 [start1 end1 start2 end2])`: like `string-prefix?`.
(define (textual-prefix? a b . bounds)
  (%on-two-textuals 'textual-prefix? string-prefix? a b bounds))

;;; `(textual-suffix? textual1 textual2 [start1 end1 start2 end2])`: like `string-suffix?`.
(define (textual-suffix? a b . bounds)
  (%on-two-textuals 'textual-suffix? string-suffix? a b bounds))

;;; `(textual-contains textual1 textual2 [start1 end1 start2 end2])`: like `string-contains`.
(define (textual-contains a b . bounds)
  (%on-two-textuals 'textual-contains string-contains a b bounds))

;;; `(textual-contains-right textual1 textual2 [start1 end1 start2 end2])`: like
;;; `string-contains-right`.
(define (textual-contains-right a b . bounds)
  (%on-two-textuals 'textual-contains-right string-contains-right a b bounds))

;;; `(textual-index textual pred [start [end]])`: the first index that satisfies `pred`, or `#f`.
(define textual-index
  (%textual-lambda (text criterion) ('textual-index text start end)
    (%string-first 'textual-index text criterion #t start end)))

;;; `(textual-index-right textual pred [start [end]])`: the last index that satisfies `pred`, or
;;; `#f`.
(define textual-index-right
  (%textual-lambda (text criterion) ('textual-index-right text start end)
    (%string-last 'textual-index-right text criterion #t start end)))

;;; `(textual-skip textual pred [start [end]])`: the first index that fails `pred`, or `#f`.
(define textual-skip
  (%textual-lambda (text criterion) ('textual-skip text start end)
    (%string-first 'textual-skip text criterion #f start end)))

;;; `(textual-skip-right textual pred [start [end]])`: the last index that fails `pred`, or `#f`.
(define textual-skip-right
  (%textual-lambda (text criterion) ('textual-skip-right text start end)
    (%string-last 'textual-skip-right text criterion #f start end)))

;;; `(textual-count textual pred [start [end]])`: like `string-count`.
(define textual-count
  (%textual-lambda (text criterion) ('textual-count text start end)
    (%count-indices start end (%criterion-test 'textual-count criterion text))))

;;; `(textual-any pred textual [start [end]])`: like `string-any`.
(define textual-any
  (%textual-lambda (criterion text) ('textual-any text start end)
    (%any-index start end (%criterion-test 'textual-any criterion text))))

;;; `(textual-every pred textual [start [end]])`: like `string-every`.
(define textual-every
  (%textual-lambda (criterion text) ('textual-every text start end)
    (%every-index start end (%criterion-test 'textual-every criterion text))))

;;; `(textual-fold kons knil textual [start [end]])`: like `string-fold`.
(define textual-fold
  (%textual-lambda (combine seed text) ('textual-fold text start end)
    (%string-fold 'textual-fold combine seed text start end)))

;;; `(textual-fold-right kons knil textual [start [end]])`: like `string-fold-right`.
(define textual-fold-right
  (%textual-lambda (combine seed text) ('textual-fold-right text start end)
    (%string-fold-right 'textual-fold-right combine seed text start end)))

;;; `(textual-map proc textual1 textual2 ...)`: the characters, strings or texts that `proc` gives
;;; for their characters, appended.
(define (textual-map proc textual . others)
  (%check-procedure 'textual-map proc)
  (let ((strings (%textual-strings 'textual-map (cons textual others))))
    (%text-of-indices 'textual-map 0 (%shortest-string 'textual-map strings)
                      (lambda (index) (apply proc (%string-column strings index))))))

;;; `(textual-for-each proc textual1 textual2 ...)`: like `string-for-each`.
(define (textual-for-each proc textual . others)
  (%check-procedure 'textual-for-each proc)
  (apply string-for-each proc (%textual-strings 'textual-for-each (cons textual others))))

;;; `(textual-map-index proc textual [start [end]])`: like `textual-map`, over the indices.
(define textual-map-index
  (%range-lambda (proc textual) ('textual-map-index %textual-length textual start end)
    (%text-of-indices 'textual-map-index start end proc)))

;;; `(textual-for-each-index proc textual [start [end]])`: calls `proc` on each index in order.
(define textual-for-each-index
  (%range-lambda (proc textual) ('textual-for-each-index %textual-length textual start end)
    (%check-procedure 'textual-for-each-index proc)
    (%for-each-index start end proc)))
