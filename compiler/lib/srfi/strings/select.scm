;; SRFI 13: taking parts of strings.

;;; `(substring/shared string start [end])`: like `substring`, but all of `string` is not copied.
(define (substring/shared text start . optional-end)
  (let* ((size (%checked-string-length 'substring/shared text))
         (end (%range-end 'substring/shared start optional-end size)))
    (if (= (- end start) size) text (substring text start end))))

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

(define (%check-char who object)
  (unless (char? object) (%expected who "a character" object)))

(define (%pad who left? text width operands)
  (%check-count who width)
  (%with-operand-and-range
   who text operands #\space
   (lambda (filler start end)
     (%check-char who filler)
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
   who text operands char-set:whitespace
   (lambda (criterion start end)
     (let* ((start (if left? (or (%string-first who text criterion #f start end) end) start))
            (last (if right? (%string-last who text criterion #f start end) (- end 1))))
       (substring text start (if last (+ last 1) start))))))

;;; `(string-trim string [criterion [start [end]]])`: `string` without white space, or what meets
;;; `criterion`, on the left.
(define (string-trim text . operands) (%trim 'string-trim #t #f text operands))

;;; `(string-trim-right string [criterion [start [end]]])`: like `string-trim`, on the right.
(define (string-trim-right text . operands) (%trim 'string-trim-right #f #t text operands))

;;; `(string-trim-both string [criterion [start [end]]])`: like `string-trim`, on both sides.
(define (string-trim-both text . operands) (%trim 'string-trim-both #t #t text operands))

(define %not-whitespace (%char-set-difference char-set:full char-set:whitespace))

;;; `(string-tokenize string [criterion [start [end]]])`: a list of the longest runs of characters
;;; that are not white space, or that meet `criterion`.
(define (string-tokenize text . operands)
  (%with-operand-and-range
   'string-tokenize text operands %not-whitespace
   (lambda (criterion start end)
     (let next ((from start))
       (let ((first (%string-first 'string-tokenize text criterion #t from end)))
         (if first
             (let ((after (or (%string-first 'string-tokenize text criterion #f first end) end)))
               (cons (substring text first after) (next after)))
             '()))))))

;; The characters that meet `criterion`, or that fail it if `meets?` is false.
(define (%string-keep who text criterion meets? start end)
  (let ((test (%criterion-test who criterion text)))
    (list->string
     (let next ((index start))
       (cond ((= index end) '())
             ((if (test index) meets? (not meets?))
              (cons (string-ref text index) (next (+ index 1))))
             (else (next (+ index 1))))))))

;; Code for Guile and Gauche often has the string first, as a draft of the SRFI did.
(define (%string-select who criterion text meets? range)
  (if (and (string? criterion) (not (string? text)))
      (%string-select who text criterion meets? range)
      (let-values (((start end) (string-parse-final-start+end who text range)))
        (%string-keep who text criterion meets? start end))))

;;; `(string-filter criterion string [start [end]])`: the characters that meet `criterion`.
(define (string-filter criterion text . range)
  (%string-select 'string-filter criterion text #t range))

;;; `(string-delete criterion string [start [end]])`: the characters that fail `criterion`.
(define (string-delete criterion text . range)
  (%string-select 'string-delete criterion text #f range))
