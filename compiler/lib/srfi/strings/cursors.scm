;; SRFI 130. Strings have constant-time indexing, so a cursor is an index.

;;; `(string-cursor? obj)`: whether `obj` is a cursor, which is an index.
(define (string-cursor? object) (and (exact-integer? object) (>= object 0)))

;;; `(string-cursor-start string)`: the cursor of its first character.
(define (string-cursor-start text)
  (%checked-string-length 'string-cursor-start text)
  0)

;;; `(string-cursor-end string)`: the cursor after its last character.
(define (string-cursor-end text) (%checked-string-length 'string-cursor-end text))

(define (%move-cursor who text cursor distance)
  (let ((size (%checked-string-length who text)))
    (%check-index who cursor 0 size)
    (let ((moved (+ cursor distance)))
      (if (<= 0 moved size) moved (%error who "the cursor would leave the string, for" moved)))))

;;; `(string-cursor-next string cursor)`: the following cursor.
(define (string-cursor-next text cursor) (%move-cursor 'string-cursor-next text cursor 1))

;;; `(string-cursor-prev string cursor)`: the preceding cursor.
(define (string-cursor-prev text cursor) (%move-cursor 'string-cursor-prev text cursor -1))

;;; `(string-cursor-forward string cursor k)`: the cursor `k` characters later.
(define (string-cursor-forward text cursor count)
  (%check-count 'string-cursor-forward count)
  (%move-cursor 'string-cursor-forward text cursor count))

;;; `(string-cursor-back string cursor k)`: the cursor `k` characters earlier.
(define (string-cursor-back text cursor count)
  (%check-count 'string-cursor-back count)
  (%move-cursor 'string-cursor-back text cursor (- count)))

(define (%cursor-offset who first second)
  (%check-count who first)
  (%check-count who second)
  (- first second))

;;; `(string-cursor=? cursor1 cursor2)`: whether they are at the same place.
(define (string-cursor=? a b) (= (%cursor-offset 'string-cursor=? a b) 0))

;;; `(string-cursor<? cursor1 cursor2)`: whether the first is earlier.
(define (string-cursor<? a b) (< (%cursor-offset 'string-cursor<? a b) 0))

;;; `(string-cursor>? cursor1 cursor2)`: whether the first is later.
(define (string-cursor>? a b) (> (%cursor-offset 'string-cursor>? a b) 0))

;;; `(string-cursor<=? cursor1 cursor2)`: whether the first is not later.
(define (string-cursor<=? a b) (<= (%cursor-offset 'string-cursor<=? a b) 0))

;;; `(string-cursor>=? cursor1 cursor2)`: whether the first is not earlier.
(define (string-cursor>=? a b) (>= (%cursor-offset 'string-cursor>=? a b) 0))

;;; `(string-cursor-diff string start end)`: the number of characters from `start` to `end`.
(define (string-cursor-diff text start end)
  (- (%move-cursor 'string-cursor-diff text end 0)
     (%move-cursor 'string-cursor-diff text start 0)))

;;; `(string-cursor->index string cursor)`: the index that `cursor` points at. The `#f` of a search
;;; that failed passes through.
(define (string-cursor->index text cursor)
  (and cursor (%move-cursor 'string-cursor->index text cursor 0)))

;;; `(string-index->cursor string index)`: the cursor that points at `index`.
(define (string-index->cursor text index) (%move-cursor 'string-index->cursor text index 0))

;;; `(string-ref/cursor string cursor)`: the character at `cursor`.
(define (string-ref/cursor text cursor)
  (%check-index 'string-ref/cursor cursor 0 (- (%checked-string-length 'string-ref/cursor text) 1))
  (string-ref text cursor))

;;; `(substring/cursors string start end)`: the characters between two cursors.
(define (substring/cursors text start end)
  (check-substring-spec 'substring/cursors text start end)
  (substring text start end))

;;; `(string-copy/cursors string [start [end]])`: a new string of the characters.
(define string-copy/cursors
  (%range-lambda (text) ('string-copy/cursors %checked-string-length text start end)
    (substring text start end)))

;;; `(string->list/cursors string [start [end]])`: a list of the characters.
(define string->list/cursors
  (%range-lambda (text) ('string->list/cursors %checked-string-length text start end)
    (string->list text start end)))

;;; `(string->vector/cursors string [start [end]])`: a vector of the characters.
(define string->vector/cursors
  (%range-lambda (text) ('string->vector/cursors %checked-string-length text start end)
    (string->vector text start end)))

;;; `(string-index string criterion [start [end]])`: the first cursor that meets `criterion`, or
;;; `end`.
(define %srfi-130:string-index
  (%range-lambda (text criterion) ('string-index %checked-string-length text start end)
    (or (%string-first 'string-index text criterion #t start end) end)))

;;; `(string-skip string criterion [start [end]])`: the first cursor that fails `criterion`, or
;;; `end`.
(define %srfi-130:string-skip
  (%range-lambda (text criterion) ('string-skip %checked-string-length text start end)
    (or (%string-first 'string-skip text criterion #f start end) end)))

(define (%cursor-after index start) (if index (+ index 1) start))

;;; `(string-index-right string criterion [start [end]])`: the cursor after the last character that
;;; meets `criterion`, or `start`.
(define %srfi-130:string-index-right
  (%range-lambda (text criterion) ('string-index-right %checked-string-length text start end)
    (%cursor-after (%string-last 'string-index-right text criterion #t start end) start)))

;;; `(string-skip-right string criterion [start [end]])`: the cursor after the last character that
;;; fails `criterion`, or `start`.
(define %srfi-130:string-skip-right
  (%range-lambda (text criterion) ('string-skip-right %checked-string-length text start end)
    (%cursor-after (%string-last 'string-skip-right text criterion #f start end) start)))

;;; `(string-for-each-cursor proc string [start [end]])`: calls `proc` on each cursor before `end`.
(define string-for-each-cursor
  (%range-lambda (proc text) ('string-for-each-cursor %checked-string-length text start end)
    (%check-procedure 'string-for-each-cursor proc)
    (%for-each-index start end proc)))

;;; `(string-replicate string from to [start [end]])`: a part of the range repeated without end in
;;; both directions.
(define string-replicate
  (%range-lambda (text from to) ('string-replicate %checked-string-length text start end)
    (%string-replicate 'string-replicate text from to start end)))

;;; `(string-remove criterion string [start [end]])`: the characters that fail `criterion`.
(define string-remove
  (%range-lambda (criterion text) ('string-remove %checked-string-length text start end)
    (%string-keep 'string-remove text criterion #f start end)))

(define (%split-at-delimiter text delimiter limit start end)
  (let ((size (string-length delimiter)))
    (let next ((from start) (splits 0))
      (let ((cut (cond ((eqv? splits limit) #f)
                       ((> size 0) (string-contains text delimiter from end))
                       (else (and (< (+ from 1) end) (+ from 1))))))
        (if cut
            (cons (substring text from cut) (next (+ cut size) (+ splits 1)))
            (list (substring text from end)))))))

(define (%string-split who text delimiter operands)
  (let ((grammar (if (pair? operands) (car operands) 'infix)))
    (%checked-string-length who delimiter)
    (%check-grammar who grammar)
    (%with-operand-and-range
     who text (if (pair? operands) (cdr operands) '()) #f
     (lambda (limit start end)
       (when limit (%check-count who limit))
       (let ((parts (%split-at-delimiter text delimiter limit start end)))
         (cond ((= start end)
                (if (eq? grammar 'strict-infix) (%error who "there is nothing to split") '()))
               ((and (eq? grammar 'prefix) (string-null? (car parts))) (cdr parts))
               ((and (eq? grammar 'suffix) (string-null? (last parts))) (drop-right parts 1))
               (else parts)))))))

;;; `(string-split string delimiter [grammar limit start end])`: the parts between occurrences of
;;; the string `delimiter`, at most `limit` of them. `grammar` is as for `string-join`.
(define (%srfi-130:string-split text delimiter . operands)
  (%string-split 'string-split text delimiter operands))
