;; SRFI 13: making strings from other strings.

;;; `(string-tabulate proc length)`: the string of `(proc 0)` to `(proc (- length 1))`.
(define (string-tabulate proc size)
  (%check-count 'string-tabulate size)
  (%build-string 'string-tabulate size proc))

;;; `(reverse-list->string list)`: a string of the characters in reverse order.
(define (reverse-list->string characters)
  (unless (and (list? characters) (every char? characters))
    (%expected 'reverse-list->string "a list of characters" characters))
  (list->string (reverse characters)))

;;; `(string-reverse string [start [end]])`: a new string of the characters in reverse order.
(define string-reverse
  (%range-lambda (text) ('string-reverse %checked-string-length text start end)
    (list->string (reverse (string->list text start end)))))

(define (%check-strings who strings)
  (%check-list who strings)
  (for-each (lambda (text) (%checked-string-length who text)) strings))

;;; `(string-concatenate strings)`: the strings of a list, appended.
(define (string-concatenate strings)
  (%check-strings 'string-concatenate strings)
  (apply string-append strings))

;;; `(string-join strings [delimiter [grammar]])`: the strings with `delimiter` (a space) between
;;; them. `grammar` is `infix`, `strict-infix` (there must be a string), `prefix` or `suffix`.
(define string-join
  (case-lambda
    ((strings) (string-join strings " " 'infix))
    ((strings delimiter) (string-join strings delimiter 'infix))
    ((strings delimiter grammar)
     (%check-strings 'string-join strings)
     (%checked-string-length 'string-join delimiter)
     (let ((pieces (fold-right (lambda (text rest) (cons* delimiter text rest)) '() strings)))
       (cond ((not (memq grammar '(infix strict-infix prefix suffix)))
              (%expected 'string-join "infix, strict-infix, prefix or suffix" grammar))
             ((null? pieces)
              (if (eq? grammar 'strict-infix)
                  (%expected 'string-join "at least one string" strings)
                  (string)))
             ((eq? grammar 'prefix) (apply string-append pieces))
             ((eq? grammar 'suffix) (string-append (apply string-append (cdr pieces)) delimiter))
             (else (apply string-append (cdr pieces))))))))

;; How many characters of `text` are left besides `count` of them.
(define (%characters-besides who text count)
  (let ((size (%checked-string-length who text)))
    (%check-index who count 0 size)
    (- size count)))

;;; `(string-take string k)`: the first `k` characters.
(define (string-take text count)
  (%characters-besides 'string-take text count)
  (string-copy text 0 count))

;;; `(string-drop string k)`: all but the first `k` characters.
(define (string-drop text count)
  (%characters-besides 'string-drop text count)
  (string-copy text count))

;;; `(string-take-right string k)`: the last `k` characters.
(define (string-take-right text count)
  (string-copy text (%characters-besides 'string-take-right text count)))

;;; `(string-drop-right string k)`: all but the last `k` characters.
(define (string-drop-right text count)
  (string-copy text 0 (%characters-besides 'string-drop-right text count)))

;; Calls `(proc operand start end)` on the operands `[operand [start [end]]]` that follow `text`.
(define (%with-operand-and-range who text operands default proc)
  (let ((size (%checked-string-length who text)))
    (cond ((null? operands) (proc default 0 size))
          ((null? (cdr operands)) (proc (car operands) 0 size))
          (else (proc (car operands)
                      (cadr operands)
                      (%range-end who (cadr operands) (cddr operands) size))))))

(define (%pad who left? text width operands)
  (%check-count who width)
  (%with-operand-and-range
   who text operands #\space
   (lambda (filler start end)
     (unless (char? filler) (%expected who "a character" filler))
     (let* ((kept (min width (- end start)))
            (padding (make-string (- width kept) filler)))
       (if left?
           (string-append padding (substring text (- end kept) end))
           (string-append (substring text start (+ start kept)) padding))))))

;;; `(string-pad string width [char [start [end]]])`: `string` padded or cut on the left to `width`.
(define (string-pad text width . operands) (%pad 'string-pad #t text width operands))

;;; `(string-pad-right string width [char [start [end]]])`: `string` padded or cut on the right.
(define (string-pad-right text width . operands) (%pad 'string-pad-right #f text width operands))

(define (%trim who left? right? text operands)
  (%with-operand-and-range
   who text operands char-whitespace?
   (lambda (criterion start end)
     (let* ((keep? (%opposite-test who criterion text))
            (start (if left? (or (%first-index start end keep?) end) start))
            (last (if right? (%last-index start end keep?) (- end 1))))
       (substring text start (if last (+ last 1) start))))))

;;; `(string-trim string [criterion [start [end]]])`: `string` without white space, or what meets
;;; `criterion`, on the left.
(define (string-trim text . operands) (%trim 'string-trim #t #f text operands))

;;; `(string-trim-right string [criterion [start [end]]])`: like `string-trim`, on the right.
(define (string-trim-right text . operands) (%trim 'string-trim-right #f #t text operands))

;;; `(string-trim-both string [criterion [start [end]]])`: like `string-trim`, on both sides.
(define (string-trim-both text . operands) (%trim 'string-trim-both #t #t text operands))

;;; `(string-tokenize string [criterion [start [end]]])`: a list of the longest runs of characters
;;; that are not white space, or that meet `criterion`.
(define (string-tokenize text . operands)
  (%with-operand-and-range
   'string-tokenize text operands (lambda (character) (not (char-whitespace? character)))
   (lambda (criterion start end)
     (let ((inside? (%criterion-test 'string-tokenize criterion text)))
       (let next ((from start))
         (let ((first (%first-index from end inside?)))
           (if first
               (let ((after (or (%first-index first end (lambda (index) (not (inside? index))))
                                end)))
                 (cons (substring text first after) (next after)))
               '())))))))

;;; `(string-replace string1 string2 start1 end1 [start2 [end2]])`: `string1` with `string2` in
;;; place of that range.
(define string-replace
  (%range-lambda (text insert from to) ('string-replace %checked-string-length insert start end)
    (%check-range 'string-replace from to (%checked-string-length 'string-replace text))
    (string-append (substring text 0 from) (substring insert start end) (string-copy text to))))

(define (%keep-characters text start end keep?)
  (list->string
   (let next ((index start))
     (cond ((= index end) '())
           ((keep? index) (cons (string-ref text index) (next (+ index 1))))
           (else (next (+ index 1)))))))

;;; `(string-filter criterion string [start [end]])`: the characters that meet `criterion`.
(define string-filter
  (%range-lambda (criterion text) ('string-filter %checked-string-length text start end)
    (%keep-characters text start end (%criterion-test 'string-filter criterion text))))

;;; `(string-delete criterion string [start [end]])`: the characters that fail `criterion`.
(define string-delete
  (%range-lambda (criterion text) ('string-delete %checked-string-length text start end)
    (%keep-characters text start end (%opposite-test 'string-delete criterion text))))

;;; `(string-titlecase string [start [end]])`: each run of letters with a capital first, and the
;;; rest in lower case.
(define string-titlecase
  (%range-lambda (text) ('string-titlecase %checked-string-length text start end)
    (string-tabulate (lambda (offset)
                       (let ((index (+ start offset)))
                         (if (and (> offset 0) (char-alphabetic? (string-ref text (- index 1))))
                             (char-downcase (string-ref text index))
                             (char-upcase (string-ref text index)))))
                     (- end start))))

;;; `(string-fold kons knil string [start [end]])`: like `fold`, over the characters.
(define string-fold
  (%range-lambda (combine seed text) ('string-fold %checked-string-length text start end)
    (do ((index start (+ index 1)) (result seed (combine (string-ref text index) result)))
        ((= index end) result))))

;;; `(string-fold-right kons knil string [start [end]])`: like `fold-right`, over the characters.
(define string-fold-right
  (%range-lambda (combine seed text) ('string-fold-right %checked-string-length text start end)
    (do ((index (- end 1) (- index 1)) (result seed (combine (string-ref text index) result)))
        ((< index start) result))))

;;; `(string-for-each-index proc string [start [end]])`: calls `proc` on each index in order.
(define string-for-each-index
  (%range-lambda (proc text) ('string-for-each-index %checked-string-length text start end)
    (%for-each-index start end proc)))
