;; SRFI 135: making texts, and converting them. A text wraps a string that nothing else can reach,
;; so each procedure unwraps its operands, and leaves the work to SRFI 13's.

(define-record-type <text> (%make-text string) %text? (string %text-string))

;;; `(text? obj)`: whether `obj` is an immutable text.
(define (text? object) (%text? object))

;;; `(textual? obj)`: whether `obj` is a text or a string.
(define (textual? object) (or (%text? object) (string? object)))

(define (%textual-string who object)
  (cond ((%text? object) (%text-string object))
        ((string? object) object)
        (else (%expected who "a text or a string" object))))

(define (%checked-text-string who object)
  (if (%text? object) (%text-string object) (%expected who "a text" object)))

(define (%textual-strings who textuals)
  (%check-list who textuals)
  (map (lambda (textual) (%textual-string who textual)) textuals))

(define (%textual-length who textual) (string-length (%textual-string who textual)))

;; Like `%range-lambda`, but `body` sees the parameter `textual` as a string.
(define-syntax %textual-lambda
  (syntax-rules ()
    ((_ parameters (who textual start end) body ...)
     (%range-lambda parameters (who %textual-length textual start end)
       (let ((textual (%textual-string who textual))) body ...)))))

;; What a procedure has returned to be part of a text, as a string.
(define (%text-piece who object)
  (cond ((char? object) (string object))
        ((textual? object) (%textual-string who object))
        (else (%expected who "a character, a string or a text" object))))

(define (%strings->text strings) (%make-text (apply string-append strings)))

(define (%list->text who characters)
  (%check-characters who characters)
  (%make-text (list->string characters)))

;;; `(text char ...)`: a text of its operands.
(define (%srfi-135:text . characters) (%list->text 'text characters))

;;; `(make-text k char)`: a text of `k` characters, each of them `char`.
(define (make-text size character)
  (%check-count 'make-text size)
  (%check-char 'make-text character)
  (%make-text (make-string size character)))

(define (%text-of-indices who start end proc)
  (%check-procedure who proc)
  (%strings->text
   (let next ((index start))
     (if (= index end)
         '()
         (let ((piece (%text-piece who (proc index))))
           (cons piece (next (+ index 1))))))))

;;; `(text-tabulate proc length)`: the text of `(proc 0)` to `(proc (- length 1))`.
(define (text-tabulate proc size)
  (%check-count 'text-tabulate size)
  (%text-of-indices 'text-tabulate 0 size proc))

;;; `(text-unfold stop? mapper successor seed [base [make-final]])`: like `string-unfold`. Each
;;; piece may be a character, a string or a text.
(define (text-unfold stop? mapper successor seed . operands)
  (%strings->text
   (reverse (%unfolded-pieces 'text-unfold %text-piece stop? mapper successor seed operands))))

;;; `(text-unfold-right stop? mapper successor seed [base [make-final]])`: like `text-unfold`, from
;;; right to left.
(define (text-unfold-right stop? mapper successor seed . operands)
  (%strings->text
   (%unfolded-pieces 'text-unfold-right %text-piece stop? mapper successor seed operands)))

;;; `(textual->text textual [message irritant ...])`: a text itself, or a text of a string's
;;; characters. For anything else, the other operands are those of the error.
(define (textual->text textual . complaint)
  (cond ((%text? textual) textual)
        ((and (pair? complaint) (not (string? textual))) (apply error complaint))
        (else (%make-text (string-copy (%textual-string 'textual->text textual))))))

;;; `(textual->string textual [start [end]])`: a new string of its characters.
(define textual->string
  (%textual-lambda (text) ('textual->string text start end) (substring text start end)))

;;; `(textual->vector textual [start [end]])`: a vector of its characters.
(define textual->vector
  (%textual-lambda (text) ('textual->vector text start end) (string->vector text start end)))

;;; `(textual->list textual [start [end]])`: a list of its characters.
(define textual->list
  (%textual-lambda (text) ('textual->list text start end) (string->list text start end)))

;;; `(string->text string [start [end]])`: a text of its characters.
(define string->text
  (%range-lambda (text) ('string->text %checked-string-length text start end)
    (%make-text (substring text start end))))

;;; `(vector->text vector [start [end]])`: a text of a vector of characters.
(define vector->text
  (%range-lambda (characters) ('vector->text %checked-vector-length characters start end)
    (%list->text 'vector->text (vector->list characters start end))))

(define (%checked-character-count who characters)
  (%check-characters who characters)
  (length characters))

;;; `(list->text list [start [end]])`: a text of a list of characters.
(define list->text
  (%range-lambda (characters) ('list->text %checked-character-count characters start end)
    (%make-text (list->string (take (list-tail characters start) (- end start))))))

;;; `(reverse-list->text list)`: a text of the characters in reverse order.
(define (reverse-list->text characters)
  (%check-list 'reverse-list->text characters)
  (%list->text 'reverse-list->text (reverse characters)))

;;; `(textual->utf8 textual [start [end]])`: its characters in UTF-8.
(define textual->utf8
  (%textual-lambda (text) ('textual->utf8 text start end) (string->utf8 text start end)))

;;; `(textual->utf16 textual [start [end]])`: a byte order mark, and its characters in big-endian
;;; UTF-16.
(define textual->utf16
  (%textual-lambda (text) ('textual->utf16 text start end)
    (string->utf16 (string-append "\xfeff;" (substring text start end)) 'big)))

;;; `(textual->utf16be textual [start [end]])`: its characters in big-endian UTF-16.
(define textual->utf16be
  (%textual-lambda (text) ('textual->utf16be text start end)
    (string->utf16 (substring text start end) 'big)))

;;; `(textual->utf16le textual [start [end]])`: its characters in little-endian UTF-16.
(define textual->utf16le
  (%textual-lambda (text) ('textual->utf16le text start end)
    (string->utf16 (substring text start end) 'little)))

(define (%checked-byte-count who bytes)
  (if (bytevector? bytes) (bytevector-length bytes) (%expected who "a bytevector" bytes)))

;;; `(utf8->text bytevector [start [end]])`: the text that the bytes encode in UTF-8.
(define utf8->text
  (%range-lambda (bytes) ('utf8->text %checked-byte-count bytes start end)
    (%make-text (utf8->string bytes start end))))

;;; `(utf16->text bytevector [start [end]])`: the text that the bytes encode in UTF-16, which is
;;; big-endian unless a byte order mark says otherwise.
(define utf16->text
  (%range-lambda (bytes) ('utf16->text %checked-byte-count bytes start end)
    (%make-text (utf16->string (bytevector-copy bytes start end) 'big))))

;;; `(utf16be->text bytevector [start [end]])`: the text that the bytes encode in big-endian UTF-16.
(define utf16be->text
  (%range-lambda (bytes) ('utf16be->text %checked-byte-count bytes start end)
    (%make-text (utf16->string (bytevector-copy bytes start end) 'big #t))))

;;; `(utf16le->text bytevector [start [end]])`: the same for little-endian UTF-16.
(define utf16le->text
  (%range-lambda (bytes) ('utf16le->text %checked-byte-count bytes start end)
    (%make-text (utf16->string (bytevector-copy bytes start end) 'little #t))))
