;; SRFI 135: taking parts of texts, and putting them together.

;;; `(text-length text)`: the number of its characters.
(define (text-length text) (string-length (%checked-text-string 'text-length text)))

;;; `(textual-length textual)`: the number of its characters.
(define (textual-length textual) (%textual-length 'textual-length textual))

;;; `(textual-null? textual)`: whether it is empty.
(define (textual-null? textual) (= (%textual-length 'textual-null? textual) 0))

(define (%checked-string-ref who text index)
  (%check-index who index 0 (- (string-length text) 1))
  (string-ref text index))

;;; `(text-ref text k)`: the character at index `k`, in constant time.
(define (text-ref text index)
  (%checked-string-ref 'text-ref (%checked-text-string 'text-ref text) index))

;;; `(textual-ref textual k)`: the character at index `k`.
(define (textual-ref textual index)
  (%checked-string-ref 'textual-ref (%textual-string 'textual-ref textual) index))

(define (%subtextual who textual start end)
  (let* ((text (%textual-string who textual)) (size (string-length text)))
    (%check-range who start end size)
    (if (and (%text? textual) (= (- end start) size))
        textual
        (%make-text (substring text start end)))))

;;; `(subtext text start end)`: a text of the characters from `start` up to `end`.
(define (subtext text start end)
  (%checked-text-string 'subtext text)
  (%subtextual 'subtext text start end))

;;; `(subtextual textual start end)`: like `subtext`, of a text or a string.
(define (subtextual textual start end) (%subtextual 'subtextual textual start end))

;;; `(textual-copy textual [start [end]])`: a new text of its characters.
(define textual-copy
  (%textual-lambda (text) ('textual-copy text start end) (%make-text (substring text start end))))

(define (%textual-rest who textual count)
  (%characters-besides who (%textual-string who textual) count))

;;; `(textual-take textual k)`: the first `k` characters.
(define (textual-take textual count) (%subtextual 'textual-take textual 0 count))

;;; `(textual-drop textual k)`: all but the first `k` characters.
(define (textual-drop textual count)
  (%subtextual 'textual-drop textual count (%textual-length 'textual-drop textual)))

;;; `(textual-take-right textual k)`: the last `k` characters.
(define (textual-take-right textual count)
  (let ((start (%textual-rest 'textual-take-right textual count)))
    (%subtextual 'textual-take-right textual start (+ start count))))

;;; `(textual-drop-right textual k)`: all but the last `k` characters.
(define (textual-drop-right textual count)
  (%subtextual 'textual-drop-right textual 0 (%textual-rest 'textual-drop-right textual count)))

(define (%textual-pad who left? textual width operands)
  (%make-text (%pad who left? (%textual-string who textual) width operands)))

;;; `(textual-pad textual width [char [start [end]]])`: like `string-pad`.
(define (textual-pad textual width . operands)
  (%textual-pad 'textual-pad #t textual width operands))

;;; `(textual-pad-right textual width [char [start [end]]])`: like `string-pad-right`.
(define (textual-pad-right textual width . operands)
  (%textual-pad 'textual-pad-right #f textual width operands))

(define (%textual-trim who left? right? textual operands)
  (%make-text (%trim who left? right? (%textual-string who textual) operands)))

;;; `(textual-trim textual [pred [start [end]]])`: like `string-trim`.
(define (textual-trim textual . operands)
  (%textual-trim 'textual-trim #t #f textual operands))

;;; `(textual-trim-right textual [pred [start [end]]])`: like `string-trim-right`.
(define (textual-trim-right textual . operands)
  (%textual-trim 'textual-trim-right #f #t textual operands))

;;; `(textual-trim-both textual [pred [start [end]]])`: like `string-trim-both`.
(define (textual-trim-both textual . operands)
  (%textual-trim 'textual-trim-both #t #t textual operands))

;;; `(textual-filter pred textual [start [end]])`: like `string-filter`.
(define textual-filter
  (%textual-lambda (criterion text) ('textual-filter text start end)
    (%make-text (%string-keep 'textual-filter text criterion #t start end))))

;;; `(textual-remove pred textual [start [end]])`: like `string-remove`.
(define textual-remove
  (%textual-lambda (criterion text) ('textual-remove text start end)
    (%make-text (%string-keep 'textual-remove text criterion #f start end))))

;;; `(textual-split textual delimiter [grammar limit start end])`: a list of the texts between
;;; occurrences of `delimiter`, at most `limit` of them. `grammar` is as for `string-join`.
(define (textual-split textual delimiter . operands)
  (map %make-text
       (%string-split 'textual-split
                      (%textual-string 'textual-split textual)
                      (%textual-string 'textual-split delimiter)
                      operands)))

;;; `(textual-replace textual1 textual2 start1 end1 [start2 [end2]])`: like `string-replace`.
(define textual-replace
  (%textual-lambda (textual insert from to) ('textual-replace insert start end)
    (%make-text (%string-replace 'textual-replace (%textual-string 'textual-replace textual)
                                 insert from to start end))))

;;; `(textual-replicate textual from to [start [end]])`: like `string-replicate`.
(define textual-replicate
  (%textual-lambda (text from to) ('textual-replicate text start end)
    (%make-text (%string-replicate 'textual-replicate text from to start end))))

;;; `(textual-reverse textual [start [end]])`: its characters in reverse order.
(define textual-reverse
  (%textual-lambda (text) ('textual-reverse text start end)
    (%make-text (string-reverse text start end))))

;;; `(textual-append textual ...)`: a text of all their characters in order.
(define (textual-append . textuals) (%strings->text (%textual-strings 'textual-append textuals)))

;;; `(textual-concatenate textuals)`: the texts or strings of a list, appended.
(define (textual-concatenate textuals)
  (%strings->text (%textual-strings 'textual-concatenate textuals)))

;; `operands`, with the first as a string.
(define (%unwrap-first who operands)
  (if (pair? operands) (cons (%textual-string who (car operands)) (cdr operands)) '()))

;;; `(textual-concatenate-reverse textuals [final [end]])`: like `string-concatenate-reverse`.
(define (textual-concatenate-reverse textuals . operands)
  (let ((who 'textual-concatenate-reverse))
    (%make-text (%string-concatenate-reverse who (%textual-strings who textuals)
                                             (%unwrap-first who operands)))))

;;; `(textual-join textuals [delimiter [grammar]])`: like `string-join`.
(define (textual-join textuals . operands)
  (let ((operands (if (pair? operands) (%unwrap-first 'textual-join operands) '(" "))))
    (%make-text (%string-join 'textual-join (%textual-strings 'textual-join textuals)
                              (car operands) (%optional 'textual-join (cdr operands) 'infix)))))

;;; `(textual-upcase textual)`: a text in upper case.
(define (textual-upcase textual)
  (%make-text (string-upcase (%textual-string 'textual-upcase textual))))

;;; `(textual-downcase textual)`: a text in lower case.
(define (textual-downcase textual)
  (%make-text (string-downcase (%textual-string 'textual-downcase textual))))

;;; `(textual-foldcase textual)`: a text with its case folded.
(define (textual-foldcase textual)
  (%make-text (string-foldcase (%textual-string 'textual-foldcase textual))))

;;; `(textual-titlecase textual)`: a text with a capital at the start of each word.
(define (textual-titlecase textual)
  (%make-text (%r6rs:string-titlecase (%textual-string 'textual-titlecase textual))))
