;; SRFI 13: searching and comparing strings. A criterion is a character or a predicate on
;; characters.

;; A predicate on the indices of `text`.
(define (%criterion-test who criterion text)
  (cond ((char? criterion) (lambda (index) (char=? (string-ref text index) criterion)))
        ((procedure? criterion) (lambda (index) (criterion (string-ref text index))))
        (else (%expected who "a character or a predicate" criterion))))

(define (%opposite-test who criterion text)
  (let ((test (%criterion-test who criterion text)))
    (lambda (index) (not (test index)))))

;; A procedure that runs one of the loops over indices with a test made from its criterion.
(define-syntax %string-scanner
  (syntax-rules ()
    ((_ who (operand ...) (text criterion) loop make-test)
     (%range-lambda (operand ...) (who %checked-string-length text start end)
       (loop start end (make-test who criterion text))))))

;;; `(string-null? string)`: whether `string` is empty.
(define (string-null? text) (= (%checked-string-length 'string-null? text) 0))

;;; `(string-index string criterion [start [end]])`: the first index that meets `criterion`, or
;;; `#f`.
(define string-index
  (%string-scanner 'string-index (text test) (text test) %first-index %criterion-test))

;;; `(string-index-right string criterion [start [end]])`: the last index that meets it, or `#f`.
(define string-index-right
  (%string-scanner 'string-index-right (text test) (text test) %last-index %criterion-test))

;;; `(string-skip string criterion [start [end]])`: the first index that fails `criterion`, or `#f`.
(define string-skip
  (%string-scanner 'string-skip (text test) (text test) %first-index %opposite-test))

;;; `(string-skip-right string criterion [start [end]])`: the last index that fails it, or `#f`.
(define string-skip-right
  (%string-scanner 'string-skip-right (text test) (text test) %last-index %opposite-test))

;;; `(string-count string criterion [start [end]])`: how many characters meet `criterion`.
(define string-count
  (%string-scanner 'string-count (text test) (text test) %count-indices %criterion-test))

;;; `(string-any criterion string [start [end]])`: the first true result of `criterion`, or `#f`.
(define string-any
  (%string-scanner 'string-any (test text) (text test) %any-index %criterion-test))

;;; `(string-every criterion string [start [end]])`: `#f` if a character fails `criterion`, and else
;;; its last result.
(define string-every
  (%string-scanner 'string-every (test text) (text test) %every-index %criterion-test))

;; Calls `proc` on the parts of two strings that the optional `bounds` select.
(define (%with-two-parts who left right bounds proc)
  (let ((size1 (%checked-string-length who left)) (size2 (%checked-string-length who right)))
    (if (null? bounds)
        (proc left right)
        (%with-two-ranges who bounds size1 size2
                          (lambda (start1 end1 start2 end2)
                            (proc (substring left start1 end1) (substring right start2 end2)))))))

;; The length of the common prefix, or of the common suffix if `from-end?`.
(define (%common-length same? from-end? left right)
  (define (at text offset)
    (string-ref text (if from-end? (- (string-length text) offset 1) offset)))
  (let ((limit (min (string-length left) (string-length right))))
    (or (%first-index 0 limit (lambda (offset) (not (same? (at left offset) (at right offset)))))
        limit)))

(define (%affix-length who same? from-end? left right bounds)
  (%with-two-parts who left right bounds
                   (lambda (left right) (%common-length same? from-end? left right))))

(define (%affix? who same? from-end? affix text bounds)
  (%with-two-parts who affix text bounds
                   (lambda (affix text)
                     (= (%common-length same? from-end? affix text) (string-length affix)))))

;;; `(string-prefix-length string1 string2 [start1 end1 start2 end2])`: the length of the common
;;; prefix.
(define (string-prefix-length left right . bounds)
  (%affix-length 'string-prefix-length char=? #f left right bounds))

;;; `(string-suffix-length string1 string2 [start1 end1 start2 end2])`: the length of the common
;;; suffix.
(define (string-suffix-length left right . bounds)
  (%affix-length 'string-suffix-length char=? #t left right bounds))

;;; `(string-prefix? prefix string [start1 end1 start2 end2])`: whether `string` starts with
;;; `prefix`.
(define (string-prefix? prefix text . bounds)
  (%affix? 'string-prefix? char=? #f prefix text bounds))

;;; `(string-suffix? suffix string [start1 end1 start2 end2])`: whether `string` ends with `suffix`.
(define (string-suffix? suffix text . bounds)
  (%affix? 'string-suffix? char=? #t suffix text bounds))

;;; `(string-prefix-ci? prefix string [start1 end1 start2 end2])`: `string-prefix?`, ignoring case.
(define (string-prefix-ci? prefix text . bounds)
  (%affix? 'string-prefix-ci? char-ci=? #f prefix text bounds))

;;; `(string-suffix-ci? suffix string [start1 end1 start2 end2])`: `string-suffix?`, ignoring case.
(define (string-suffix-ci? suffix text . bounds)
  (%affix? 'string-suffix-ci? char-ci=? #t suffix text bounds))

;; Knuth-Morris-Pratt, so the time is linear. `(vector-ref fallback n)` is how much of the pattern
;; still matches when a match of `n` characters cannot go on.
(define (%find-substring same? pattern text start end)
  (let* ((size (string-length pattern))
         (fallback (make-vector (+ size 1) 0)))
    (define (extend matched character)
      (cond ((same? (string-ref pattern matched) character) (+ matched 1))
            ((= matched 0) 0)
            (else (extend (vector-ref fallback matched) character))))
    (do ((index 1 (+ index 1))) ((>= index size))
      (vector-set! fallback (+ index 1)
                   (extend (vector-ref fallback index) (string-ref pattern index))))
    (let next ((index start) (matched 0))
      (cond ((= matched size) (- index size))
            ((= index end) #f)
            (else (next (+ index 1) (extend matched (string-ref text index))))))))

(define (%contains who same? text pattern bounds)
  (%with-two-ranges who
                    bounds
                    (%checked-string-length who text)
                    (%checked-string-length who pattern)
                    (lambda (start1 end1 start2 end2)
                      (%find-substring same? (substring pattern start2 end2) text start1 end1))))

;;; `(string-contains string pattern [start1 end1 start2 end2])`: the index where `pattern` first
;;; occurs, or `#f`.
(define (string-contains text pattern . bounds)
  (%contains 'string-contains char=? text pattern bounds))

;;; `(string-contains-ci string pattern [start1 end1 start2 end2])`: `string-contains`, ignoring
;;; case.
(define (string-contains-ci text pattern . bounds)
  (%contains 'string-contains-ci char-ci=? text pattern bounds))

;;; `(string= string1 string2 [start1 end1 start2 end2])`: whether they are equal.
(define (string= left right . bounds)
  (%with-two-parts 'string= left right bounds string=?))

;;; `(string<> string1 string2 [start1 end1 start2 end2])`: whether they are different.
(define (string<> left right . bounds)
  (%with-two-parts 'string<> left right bounds (lambda (a b) (not (string=? a b)))))

;;; `(string< string1 string2 [start1 end1 start2 end2])`: whether they are in increasing order.
(define (string< left right . bounds)
  (%with-two-parts 'string< left right bounds string<?))

;;; `(string> string1 string2 [start1 end1 start2 end2])`: whether they are in decreasing order.
(define (string> left right . bounds)
  (%with-two-parts 'string> left right bounds string>?))

;;; `(string<= string1 string2 [start1 end1 start2 end2])`: whether they are not in decreasing
;;; order.
(define (string<= left right . bounds)
  (%with-two-parts 'string<= left right bounds string<=?))

;;; `(string>= string1 string2 [start1 end1 start2 end2])`: whether they are not in increasing
;;; order.
(define (string>= left right . bounds)
  (%with-two-parts 'string>= left right bounds string>=?))
