;; SRFI 13: parts for writing other procedures on strings.

;; The name for errors, when a client passes either a symbol or its own procedure.
(define (%client-name client default) (if (symbol? client) client default))

;;; `(string-parse-start+end proc string operands)`: the operands after an optional start and end,
;;; and then those two, checked. An error names `proc` if it is a symbol.
(define (string-parse-start+end client text operands)
  (let* ((who (%client-name client 'string-parse-start+end))
         (size (%checked-string-length who text)))
    (%check-list who operands)
    (let* ((given (min 2 (length operands)))
           (start (if (> given 0) (car operands) 0))
           (end (if (> given 1) (cadr operands) size)))
      (%check-range who start end size)
      (values (list-tail operands given) start end))))

;;; `(string-parse-final-start+end proc string operands)`: the start and the end, checked, which
;;; must be the last operands.
(define (string-parse-final-start+end client text operands)
  (let ((who (%client-name client 'string-parse-final-start+end)))
    (let-values (((rest start end) (string-parse-start+end who text operands)))
      (unless (null? rest) (%error who "too many operands, starting with" (car rest)))
      (values start end))))

;;; `(let-string-start+end (start end [rest]) proc string operands body ...)`: runs `body` with the
;;; results of `string-parse-start+end`, or of `string-parse-final-start+end` if there is no `rest`.
(define-syntax let-string-start+end
  (syntax-rules ()
    ((_ (start end) client text operands body1 body2 ...)
     (let-values (((start end) (string-parse-final-start+end client text operands)))
       body1 body2 ...))
    ((_ (start end rest) client text operands body1 body2 ...)
     (let-values (((rest start end) (string-parse-start+end client text operands)))
       body1 body2 ...))))

;;; `(substring-spec-ok? string start end)`: whether they are a string and a range of it.
(define (substring-spec-ok? text start end)
  (and (string? text) (exact-integer? start) (exact-integer? end)
       (<= 0 start end (string-length text))))

;;; `(check-substring-spec proc string start end)`: raises an error unless `substring-spec-ok?`.
(define (check-substring-spec client text start end)
  (let ((who (%client-name client 'check-substring-spec)))
    (%check-range who start end (%checked-string-length who text))))

(define (%kmp-step pattern restarts character matched same? offset)
  (let next ((matched matched))
    (cond ((< matched 0) 0)
          ((same? character (string-ref pattern (+ offset matched))) (+ matched 1))
          (else (next (vector-ref restarts matched))))))

;;; `(make-kmp-restart-vector pattern [same? [start [end]]])`: the table for a Knuth-Morris-Pratt
;;; search: for each index, the one to try when it does not match, or -1.
(define (make-kmp-restart-vector pattern . operands)
  (%with-operand-and-range
   'make-kmp-restart-vector pattern operands char=?
   (lambda (same? start end)
     (%check-procedure 'make-kmp-restart-vector same?)
     (let ((restarts (make-vector (- end start) -1)))
       (define (at index) (string-ref pattern (+ start index)))
       ;; `border` is the length of the longest proper prefix that ends before `index`.
       (do ((index 1 (+ index 1))
            (border 0 (%kmp-step pattern restarts (at index) border same? start)))
           ((>= index (- end start)) restarts)
         (vector-set! restarts index
                      (if (same? (at index) (at border)) (vector-ref restarts border) border)))))))

(define (%check-kmp-state who pattern restarts matched same? offset)
  (let ((size (%checked-vector-length who restarts)))
    (%check-index who offset 0 (- (%checked-string-length who pattern) size))
    (%check-index who matched 0 (- size 1))
    (%check-procedure who same?)))

;;; `(kmp-step pattern restarts char matched same? start)`: how much of the pattern, which begins at
;;; `start`, matches once `char` follows a match of `matched` characters.
(define (kmp-step pattern restarts character matched same? offset)
  (%check-kmp-state 'kmp-step pattern restarts matched same? offset)
  (%check-char 'kmp-step character)
  (%kmp-step pattern restarts character matched same? offset))

;;; `(string-kmp-partial-search pattern restarts string matched [same? pattern-start start end])`:
;;; minus the index at which a match ends, or else `matched` for the next piece of the text.
(define (string-kmp-partial-search pattern restarts text matched . operands)
  (let ((who 'string-kmp-partial-search)
        (same? (if (pair? operands) (car operands) char=?)))
    (%with-operand-and-range
     who text (if (pair? operands) (cdr operands) '()) 0
     (lambda (offset start end)
       (%check-kmp-state who pattern restarts matched same? offset)
       (let next ((index start) (matched matched))
         (cond ((= matched (vector-length restarts)) (- index))
               ((= index end) matched)
               (else (next (+ index 1)
                           (%kmp-step pattern restarts (string-ref text index)
                                      matched same? offset)))))))))
