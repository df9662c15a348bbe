;; SRFI 115. Compiling and matching are primitives.

(define-record-type %regexp
  (%make-regexp program sre)
  %regexp?
  (program %regexp-program)
  (sre %regexp-sre))

;; `bounds` has the start and end of the match and of each submatch, or #f twice.
(define-record-type %regexp-match
  (%make-regexp-match program string bounds)
  %regexp-match?
  (program %rx-program)
  (string %rx-string)
  (bounds %rx-bounds))

(define (%regexp-program-of who pattern)
  (if (%regexp? pattern) (%regexp-program pattern) (%regexp-compile who pattern)))

;;; `(regexp re)`: the compiled form of `re`. Every procedure that takes a regular expression also
;;; takes its notation, and then compiles that at each call.
(define (regexp pattern)
  (if (%regexp? pattern) pattern (%make-regexp (%regexp-compile 'regexp pattern) pattern)))

;;; `(rx sre ...)`: the compiled sequence of the patterns, which are quasiquoted.
(define-syntax rx
  (syntax-rules ()
    ((_ sre ...) (regexp (quasiquote (: sre ...))))))

;;; `(regexp? obj)`: whether `obj` is a compiled regular expression.
(define (regexp? object) (%regexp? object))

;;; `(valid-sre? obj)`: whether `regexp` accepts `obj`.
(define (valid-sre? object) (or (%regexp? object) (%regexp-valid? object)))

;;; `(regexp->sre re)`: the notation that `re` was compiled from.
(define (regexp->sre pattern)
  (%regexp-program-of 'regexp->sre pattern)
  (if (%regexp? pattern) (%regexp-sre pattern) pattern))

;;; `(char-set->sre set)`: a notation for `set` that can be written and read.
(define (char-set->sre set)
  (%check-char-set 'char-set->sre set)
  (list 'char-range (%char-set-bounds set)))

;; Searches from the index `from`, or matches the whole range if that is #f.
(define (%regexp-find program text start end from)
  (let ((bounds (if from
                    (%regexp-run program text start end from)
                    (%regexp-run program text start end))))
    (and bounds (%make-regexp-match program text bounds))))

;;; `(regexp-matches re string [start [end]])`: a match of the whole range, or `#f`.
(define regexp-matches
  (%range-lambda (pattern text) ('regexp-matches %checked-string-length text start end)
    (%regexp-find (%regexp-program-of 'regexp-matches pattern) text start end #f)))

;;; `(regexp-matches? re string [start [end]])`: whether `re` matches the whole range.
(define regexp-matches?
  (%range-lambda (pattern text) ('regexp-matches? %checked-string-length text start end)
    (and (%regexp-run (%regexp-program-of 'regexp-matches? pattern) text start end) #t)))

;;; `(regexp-search re string [start [end]])`: the leftmost match within the range, or `#f`.
(define regexp-search
  (%range-lambda (pattern text) ('regexp-search %checked-string-length text start end)
    (%regexp-find (%regexp-program-of 'regexp-search pattern) text start end start)))

;;; `(regexp-match? obj)`: whether `obj` is a successful match.
(define (regexp-match? object) (%regexp-match? object))

(define (%rx-count who match)
  (unless (%regexp-match? match) (%expected who "a match" match))
  (- (quotient (vector-length (%rx-bounds match)) 2) 1))

(define (%rx-start match number) (vector-ref (%rx-bounds match) (* 2 number)))

(define (%rx-end match number) (vector-ref (%rx-bounds match) (+ (* 2 number) 1)))

(define (%rx-text match number)
  (let ((start (%rx-start match number)))
    (and start (substring (%rx-string match) start (%rx-end match number)))))

;; Of several submatches with one name, the first that matched is meant.
(define (%rx-number who match field)
  (let ((count (%rx-count who match)))
    (if (symbol? field)
        (let ((numbers (%regexp-numbers (%rx-program match) field)))
          (when (null? numbers) (%error who "no submatch has the name" field))
          (or (find (lambda (number) (%rx-start match number)) numbers) (car numbers)))
        (begin (%check-index who field 0 count) field))))

;;; `(regexp-match-count match)`: how many submatches its pattern has.
(define (regexp-match-count match) (%rx-count 'regexp-match-count match))

;;; `(regexp-match-submatch match field)`: the text of the submatch with that number or name, or
;;; `#f` if it did not match. Number 0 is the whole match.
(define (regexp-match-submatch match field)
  (%rx-text match (%rx-number 'regexp-match-submatch match field)))

;;; `(regexp-match-submatch-start match field)`: the index at which the submatch starts, or `#f`.
(define (regexp-match-submatch-start match field)
  (%rx-start match (%rx-number 'regexp-match-submatch-start match field)))

;;; `(regexp-match-submatch-end match field)`: the index at which the submatch ends, or `#f`.
(define (regexp-match-submatch-end match field)
  (%rx-end match (%rx-number 'regexp-match-submatch-end match field)))

;;; `(regexp-match->list match)`: the texts of the match and of each submatch.
(define (regexp-match->list match)
  (do ((number (%rx-count 'regexp-match->list match) (- number 1))
       (texts '() (cons (%rx-text match number) texts)))
      ((< number 0) texts)))

;; The match after `previous`, or the first if that is #f. An empty match is not found twice.
(define (%regexp-next program text start end previous)
  (let ((from (if previous
                  (max (%rx-end previous 0) (+ (%rx-start previous 0) 1))
                  start)))
    (and (<= from end) (%regexp-find program text start end from))))

;; `combine` and `finish` take the end of the last match, the match or #f, and the result so far.
(define (%regexp-fold who pattern text start end seed combine finish)
  (let ((program (%regexp-program-of who pattern)))
    (let next ((previous #f) (result seed))
      (let ((index (if previous (%rx-end previous 0) start))
            (match (%regexp-next program text start end previous)))
        (if match
            (next match (combine index match result))
            (finish index #f result))))))

;;; `(regexp-fold re kons knil string [finish [start [end]]])`: calls `(kons index match string
;;; result)` on each match, and then `finish` with `#f` for one. `index` is where the last ended.
(define (regexp-fold pattern combine seed text . operands)
  (%with-operand-and-range
   'regexp-fold text operands (lambda (index match text result) result)
   (lambda (finish start end)
     (define (with-text proc)
       (%check-procedure 'regexp-fold proc)
       (lambda (index match result) (proc index match text result)))
     (%regexp-fold 'regexp-fold pattern text start end seed
                   (with-text combine) (with-text finish)))))

;; The parts before, between and after the matches that are not empty, if `gaps?`, and those
;; matches, if `matches?`: all from last to first.
(define (%regexp-pieces who pattern text start end gaps? matches?)
  (let ((program (%regexp-program-of who pattern)))
    (let next ((previous #f) (gap-start start) (pieces '()))
      (define (with-gap gap-end) (if gaps? (cons (substring text gap-start gap-end) pieces) pieces))
      (let ((match (%regexp-next program text start end previous)))
        (cond ((not match) (with-gap end))
              ((= (%rx-start match 0) (%rx-end match 0)) (next match gap-start pieces))
              (else (let ((pieces (with-gap (%rx-start match 0))))
                      (next match
                            (%rx-end match 0)
                            (if matches? (cons (%rx-text match 0) pieces) pieces)))))))))

;;; `(regexp-extract re string [start [end]])`: the texts of the matches that are not empty.
(define regexp-extract
  (%range-lambda (pattern text) ('regexp-extract %checked-string-length text start end)
    (reverse (%regexp-pieces 'regexp-extract pattern text start end #f #t))))

;;; `(regexp-split re string [start [end]])`: the parts that those matches separate.
(define regexp-split
  (%range-lambda (pattern text) ('regexp-split %checked-string-length text start end)
    (reverse (%regexp-pieces 'regexp-split pattern text start end #t #f))))

;;; `(regexp-partition re string [start [end]])`: the parts between matches and the matches, in
;;; turn, without an empty part after a last match.
(define regexp-partition
  (%range-lambda (pattern text) ('regexp-partition %checked-string-length text start end)
    (let ((pieces (%regexp-pieces 'regexp-partition pattern text start end #t #t)))
      (reverse (if (and (string-null? (car pieces)) (pair? (cdr pieces))) (cdr pieces) pieces)))))

(define (%regexp-substitution who template match start end)
  (let fill ((template template))
    (cond ((string? template) template)
          ((eq? template 'pre) (substring (%rx-string match) start (%rx-start match 0)))
          ((eq? template 'post) (substring (%rx-string match) (%rx-end match 0) end))
          ((or (symbol? template) (exact-integer? template))
           (or (%rx-text match (%rx-number who match template)) ""))
          ((list? template) (apply string-append (map fill template)))
          ((procedure? template) (%string-piece who (template match)))
          (else (%expected who "a string, a submatch, pre, post or a list of those" template)))))

;; Calls `(proc start end rest)` on the operands `[start [end . rest]]`, where `end` may be #f.
(define (%with-replacement-range who text operands proc)
  (let* ((size (%checked-string-length who text))
         (given (min 2 (length operands)))
         (start (if (> given 0) (car operands) 0))
         (end (or (and (> given 1) (cadr operands)) size)))
    (%check-range who start end size)
    (proc start end (list-tail operands given))))

;;; `(regexp-replace re string subst [start [end [count]]])`: the range, with `subst` in place of
;;; the match after `count` others. It is a string, a submatch's number or name, `pre`, `post`, a
;;; procedure of the match, or a list of those.
(define (regexp-replace pattern text template . operands)
  (%with-replacement-range
   'regexp-replace text operands
   (lambda (start end rest)
     (let ((program (%regexp-program-of 'regexp-replace pattern))
           (count (%optional 'regexp-replace rest 0)))
       (%check-count 'regexp-replace count)
       (let next ((previous #f) (count count))
         (let ((match (%regexp-next program text start end previous)))
           (cond ((not match) (substring text start end))
                 ((> count 0) (next match (- count 1)))
                 (else (%regexp-substitution 'regexp-replace (list 'pre template 'post)
                                             match start end)))))))))

;;; `(regexp-replace-all re string subst [start [end]])`: like `regexp-replace`, for every match.
(define (regexp-replace-all pattern text template . operands)
  (define who 'regexp-replace-all)
  (%with-replacement-range
   who text operands
   (lambda (start end rest)
     (unless (null? rest) (%error who "too many operands, starting with" (car rest)))
     (%regexp-fold who pattern text start end '()
                   (lambda (index match pieces)
                     (cons* (%regexp-substitution who template match start end)
                            (substring text index (%rx-start match 0))
                            pieces))
                   (lambda (index match pieces)
                     (apply string-append (reverse (cons (substring text index end) pieces))))))))
