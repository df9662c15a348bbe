;; SRFI 13: searching strings. A criterion is a character, a character set or a predicate.
;; The private procedures here and beside this file also serve SRFIs 130 and 135.

;; A predicate on the indices of `text`.
(define (%criterion-test who criterion text)
  (cond ((char? criterion) (lambda (index) (char=? (string-ref text index) criterion)))
        ((procedure? criterion) (lambda (index) (criterion (string-ref text index))))
        (else (%check-fixed-criterion who criterion)
              (lambda (index) (char-set-contains? criterion (string-ref text index))))))

(define (%check-fixed-criterion who criterion)
  (unless (or (char? criterion) (char-set? criterion))
    (%expected who "a character, a character set or a predicate" criterion)))

;; The first index that meets `criterion`, or that fails it if `meets?` is false.
(define (%string-first who text criterion meets? start end)
  (if (procedure? criterion)
      (%first-index start end
                    (lambda (index) (if (criterion (string-ref text index)) meets? (not meets?))))
      (begin (%check-fixed-criterion who criterion)
             (%string-scan text criterion meets? start end #f))))

(define (%string-last who text criterion meets? start end)
  (if (procedure? criterion)
      (%last-index start end
                   (lambda (index) (if (criterion (string-ref text index)) meets? (not meets?))))
      (begin (%check-fixed-criterion who criterion)
             (%string-scan text criterion meets? start end #t))))

;;; `(string-null? string)`: whether `string` is empty.
(define (string-null? text) (= (%checked-string-length 'string-null? text) 0))

;;; `(string-index string criterion [start [end]])`: the first index that meets `criterion`, or
;;; `#f`. A criterion is a character, a character set or a predicate.
(define string-index
  (%range-lambda (text criterion) ('string-index %checked-string-length text start end)
    (%string-first 'string-index text criterion #t start end)))

;;; `(string-index-right string criterion [start [end]])`: the last index that meets it, or `#f`.
(define string-index-right
  (%range-lambda (text criterion) ('string-index-right %checked-string-length text start end)
    (%string-last 'string-index-right text criterion #t start end)))

;;; `(string-skip string criterion [start [end]])`: the first index that fails `criterion`, or `#f`.
(define string-skip
  (%range-lambda (text criterion) ('string-skip %checked-string-length text start end)
    (%string-first 'string-skip text criterion #f start end)))

;;; `(string-skip-right string criterion [start [end]])`: the last index that fails it, or `#f`.
(define string-skip-right
  (%range-lambda (text criterion) ('string-skip-right %checked-string-length text start end)
    (%string-last 'string-skip-right text criterion #f start end)))

;;; `(string-count string criterion [start [end]])`: how many characters meet `criterion`.
(define string-count
  (%range-lambda (text criterion) ('string-count %checked-string-length text start end)
    (%count-indices start end (%criterion-test 'string-count criterion text))))

;;; `(string-any criterion string [start [end]])`: the first true result of `criterion`, or `#f`.
(define string-any
  (%range-lambda (criterion text) ('string-any %checked-string-length text start end)
    (%any-index start end (%criterion-test 'string-any criterion text))))

;;; `(string-every criterion string [start [end]])`: `#f` if a character fails `criterion`, and else
;;; its last result.
(define string-every
  (%range-lambda (criterion text) ('string-every %checked-string-length text start end)
    (%every-index start end (%criterion-test 'string-every criterion text))))

(define (%string-compare who common-length before? left right less same greater bounds)
  (for-each (lambda (proc) (%check-procedure who proc)) (list less same greater))
  (%with-two-ranges
   who bounds (%checked-string-length who left) (%checked-string-length who right)
   (lambda (start1 end1 start2 end2)
     (let* ((common (common-length left right start1 end1 start2 end2))
            (mismatch1 (+ start1 common))
            (mismatch2 (+ start2 common)))
       (cond ((before? left right mismatch1 end1 mismatch2 end2) (less mismatch1))
             ((= mismatch1 end1) (same mismatch1))
             (else (greater mismatch1)))))))

;;; `(string-compare string1 string2 proc< proc= proc> [start1 end1 start2 end2])`: calls the
;;; procedure that fits their order on the index in `string1` of the first difference.
(define (string-compare left right less same greater . bounds)
  (%string-compare 'string-compare string-prefix-length string<
                   left right less same greater bounds))

;;; `(string-compare-ci string1 string2 proc< proc= proc> [start1 end1 start2 end2])`:
;;; `string-compare`, ignoring case.
(define (string-compare-ci left right less same greater . bounds)
  (%string-compare 'string-compare-ci string-prefix-length-ci string-ci<
                   left right less same greater bounds))
