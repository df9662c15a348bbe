;; SRFI 13: putting strings together.

;;; `(string-tabulate proc length)`: the string of `(proc 0)` to `(proc (- length 1))`.
(define (string-tabulate proc size)
  (%check-count 'string-tabulate size)
  (%build-string 'string-tabulate 0 size proc))

(define (%check-characters who characters)
  (unless (and (list? characters) (every char? characters))
    (%expected who "a list of characters" characters)))

;;; `(reverse-list->string list)`: a string of the characters in reverse order.
(define (reverse-list->string characters)
  (%check-characters 'reverse-list->string characters)
  (list->string (reverse characters)))

(define (%check-strings who strings)
  (%check-list who strings)
  (for-each (lambda (text) (%checked-string-length who text)) strings))

(define (%string-concatenate who strings)
  (%check-strings who strings)
  (apply string-append strings))

;;; `(string-concatenate strings)`: the strings of a list, appended.
(define (string-concatenate strings) (%string-concatenate 'string-concatenate strings))

;;; `(string-concatenate/shared strings)`: the same as `string-concatenate`.
(define (string-concatenate/shared strings)
  (%string-concatenate 'string-concatenate/shared strings))

;;; `(string-append/shared string ...)`: the same as `string-append`.
(define (string-append/shared . strings) (%string-concatenate 'string-append/shared strings))

(define (%string-concatenate-reverse who strings operands)
  (%check-list who strings)
  (let* ((final (if (pair? operands) (car operands) ""))
         (size (%checked-string-length who final))
         (end (if (pair? operands) (%range-end who 0 (cdr operands) size) 0)))
    (%string-concatenate who (reverse (cons (substring final 0 end) strings)))))

;;; `(string-concatenate-reverse strings [final [end]])`: the strings appended from last to first,
;;; and then `final` up to `end`.
(define (string-concatenate-reverse strings . operands)
  (%string-concatenate-reverse 'string-concatenate-reverse strings operands))

;;; `(string-concatenate-reverse/shared strings [final [end]])`: the same as
;;; `string-concatenate-reverse`.
(define (string-concatenate-reverse/shared strings . operands)
  (%string-concatenate-reverse 'string-concatenate-reverse/shared strings operands))

(define (%check-grammar who grammar)
  (unless (memq grammar '(infix strict-infix prefix suffix))
    (%expected who "infix, strict-infix, prefix or suffix" grammar)))

(define (%string-join who strings delimiter grammar)
  (%check-strings who strings)
  (%checked-string-length who delimiter)
  (%check-grammar who grammar)
  (let ((pieces (fold-right (lambda (text rest) (cons* delimiter text rest)) '() strings)))
    (cond ((null? pieces)
           (if (eq? grammar 'strict-infix) (%expected who "at least one string" strings) (string)))
          ((eq? grammar 'prefix) (apply string-append pieces))
          ((eq? grammar 'suffix) (string-append (apply string-append (cdr pieces)) delimiter))
          (else (apply string-append (cdr pieces))))))

;;; `(string-join strings [delimiter [grammar]])`: the strings with `delimiter` (a space) between
;;; them. `grammar` is `infix`, `strict-infix` (there must be a string), `prefix` or `suffix`.
(define string-join
  (case-lambda
    ((strings) (%string-join 'string-join strings " " 'infix))
    ((strings delimiter) (%string-join 'string-join strings delimiter 'infix))
    ((strings delimiter grammar) (%string-join 'string-join strings delimiter grammar))))

(define (%string-replace who text insert from to start end)
  (%check-range who from to (%checked-string-length who text))
  (string-append (substring text 0 from) (substring insert start end) (string-copy text to)))

;;; `(string-replace string1 string2 start1 end1 [start2 [end2]])`: `string1` with `string2` in
;;; place of that range.
(define string-replace
  (%range-lambda (text insert from to) ('string-replace %checked-string-length insert start end)
    (%string-replace 'string-replace text insert from to start end)))

;; The pieces that an unfolding makes, from `make-final`'s back to the base. `(piece who object)`
;; gives each as a string.
(define (%unfolded-pieces who piece stop? mapper successor seed operands)
  (let ((make-final (and (pair? operands) (%optional who (cdr operands) #f))))
    (for-each (lambda (proc) (%check-procedure who proc))
              (list stop? mapper successor (or make-final values)))
    (let next ((seed seed) (pieces (if (pair? operands) (list (piece who (car operands))) '())))
      (cond ((not (stop? seed))
             (let ((made (piece who (mapper seed))))
               (next (successor seed) (cons made pieces))))
            (make-final (cons (piece who (make-final seed)) pieces))
            (else pieces)))))

(define (%string-piece who object)
  (cond ((char? object) (string object))
        ((string? object) object)
        (else (%expected who "a character or a string" object))))

;;; `(string-unfold stop? mapper successor seed [base [make-final]])`: `base`, then the character
;;; that `mapper` gives for each seed until one satisfies `stop?`, then `make-final` of that one.
(define (string-unfold stop? mapper successor seed . operands)
  (apply string-append
         (reverse
          (%unfolded-pieces 'string-unfold %string-piece stop? mapper successor seed operands))))

;;; `(string-unfold-right stop? mapper successor seed [base [make-final]])`: like `string-unfold`,
;;; from right to left.
(define (string-unfold-right stop? mapper successor seed . operands)
  (apply string-append
         (%unfolded-pieces 'string-unfold-right %string-piece
                           stop? mapper successor seed operands)))

(define (%string-replicate who text from to start end)
  (unless (exact-integer? from) (%expected who "an exact integer" from))
  (unless (and (exact-integer? to) (>= to from))
    (%expected who (string-append "an exact integer from " (number->string from) " up") to))
  (when (and (= start end) (< from to)) (%error who "there are no characters to repeat"))
  (let* ((size (- to from)) (result (make-string size)))
    (let next ((at 0))
      (when (< at size)
        (let* ((first (+ start (modulo (+ from at) (- end start))))
               (count (min (- end first) (- size at))))
          (string-copy! result at text first (+ first count))
          (next (+ at count)))))
    result))

(define (%extended-substring who text from operands)
  (%with-operand-and-range
   who text operands #f
   (lambda (to start end)
     (let ((to (or to (and (number? from) (+ from (- end start))))))
       (%string-replicate who text from to start end)))))

;;; `(xsubstring string from [to [start [end]]])`: a part of the range repeated without end in both
;;; directions, which is as long as the range unless `to` is given.
(define (xsubstring text from . operands) (%extended-substring 'xsubstring text from operands))

;;; `(string-xcopy! target at string from [to [start [end]]])`: copies what `xsubstring` gives into
;;; `target`, from index `at` on.
(define (string-xcopy! target at text from . operands)
  (let ((part (%extended-substring 'string-xcopy! text from operands))
        (size (%checked-string-length 'string-xcopy! target)))
    (%check-index 'string-xcopy! at 0 size)
    (when (> (string-length part) (- size at))
      (%error 'string-xcopy! "the target has no room for this many characters:"
              (string-length part)))
    (string-copy! target at part)))
