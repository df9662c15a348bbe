;; SRFI 166: numbers.

;; `sizes` are counted from the right, and the last is repeated.
(define (%show-group digits sizes comma)
  (let next ((end (string-length digits)) (sizes sizes) (pieces '()))
    (let ((start (- end (car sizes))))
      (if (<= start 0)
          (apply string-append (substring digits 0 end) pieces)
          (next start
                (if (null? (cdr sizes)) sizes (cdr sizes))
                (cons* comma (substring digits start end) pieces))))))

;; The point and the comma, as strings. If only one is given, the other is not the same.
(define (%show-separators state)
  (define (setting variable)
    (let ((value (%show-ref state variable))) (if (char? value) (string value) value)))
  (let ((point (setting %show:decimal-sep)) (comma (setting %show:comma-sep)))
    (values (or point (if (equal? comma ".") "," "."))
            (or comma (if (equal? point ",") "." ",")))))

;; The numeral of a finite real number, from its plain one.
(define (%show-punctuate state plain point comma)
  (let* ((sign-rule (%show-ref state %show:sign-rule))
         (comma-rule (%show-ref state %show:comma-rule))
         (minus? (char=? (string-ref plain 0) #\-))
         (signs (cond (minus? (if (pair? sign-rule) sign-rule '("-" . "")))
                      ((eq? sign-rule #t) '("+" . ""))
                      (else '("" . ""))))
         (dot (string-index plain #\.))
         (end (or dot (string-index plain #\/) (string-length plain)))
         (digits (substring plain (if minus? 1 0) end))
         (whole (if comma-rule
                    (%show-group digits (if (pair? comma-rule) comma-rule (list comma-rule)) comma)
                    digits))
         (align (or (%show-ref state %show:decimal-align) 0))
         (lacking (- align 1 (string-length (car signs)) (string-length whole))))
    (string-append (make-string (max lacking 0) #\space) (car signs) whole
                   (if dot point "") (substring plain (if dot (+ dot 1) end)) (cdr signs))))

(define (%show-numeral state number)
  (let* ((radix (%show-ref state %show:radix))
         (precision (%show-ref state %show:precision))
         (plain (if precision
                    (%number->fixed number radix precision)
                    (number->string number radix))))
    (let-values (((point comma) (%show-separators state)))
      (cond ((not (real? number)) (string-join (string-split plain #\.) point))
            ((finite? number) (%show-punctuate state plain point comma))
            (else plain)))))

;; `formatter`, with each of the optional `operands` but #f as the value of its variable.
(define (%show-with-operands who variables operands formatter)
  (cond ((null? operands) formatter)
        ((null? variables) (%error who "too many operands, starting with" (car operands)))
        (else (let ((inner (%show-with-operands who (cdr variables) (cdr operands) formatter))
                    (value (car operands)))
                (when value (%check-state-value who (car variables) value))
                (if value
                    (%show-lambda (state) (%show-with state (car variables) value inner))
                    inner)))))

(define %show-numeric-variables
  (list %show:radix %show:precision %show:sign-rule %show:comma-rule %show:comma-sep
        %show:decimal-sep))

(define (%show-number who number)
  (unless (number? number) (%expected who "a number" number))
  (%show-lambda (state) (%show-string state (%show-numeral state number))))

;;; `(numeric z [radix precision sign-rule comma-rule comma-sep decimal-sep])`: a number. What is
;;; left out or `#f` comes from the state variable of that name.
(define (%show:numeric number . operands)
  (%show-with-operands 'numeric %show-numeric-variables operands (%show-number 'numeric number)))

;;; `(numeric/comma z [comma-rule radix precision sign-rule])`: `numeric` with commas, by default
;;; every three digits.
(define (numeric/comma number . operands)
  (let ((plain (%show-number 'numeric/comma number)))
    (%show-with-operands
     'numeric/comma (list %show:comma-rule %show:radix %show:precision %show:sign-rule) operands
     (%show-lambda (state)
       (%show-with state %show:comma-rule (or (%show-ref state %show:comma-rule) 3) plain)))))

;;; `(numeric/fitted width z operand ...)`: like `numeric`, but hashes if it is wider than `width`.
(define (numeric/fitted width number . operands)
  (define (hashes state)
    (let ((places (or (%show-ref state %show:precision) 0)))
      (if (< 0 places width)
          (let-values (((point comma) (%show-separators state)))
            (string-append (make-string (- width places 1) #\#) point (make-string places #\#)))
          (make-string width #\#))))
  (%check-count 'numeric/fitted width)
  (let ((plain (%show-number 'numeric/fitted number)))
    (%show-with-operands
     'numeric/fitted %show-numeric-variables operands
     (%show-lambda (state)
       (let ((text (%show-capture state plain)))
         (%show-string state (if (> (%show-measure state text) width) (hashes state) text)))))))

;; The size in tenths of the unit in which it is from 1 up to `base`, and that unit's prefix.
(define (%show-si-parts size base)
  (define (tenths size) (round (* size 10)))
  (define (below-base? size) (< (tenths size) (* 10 base)))
  (define (scale factor prefixes done?)
    (let next ((size size) (prefixes prefixes))
      (if (or (null? (cdr prefixes)) (done? size))
          (values (tenths size) (car prefixes))
          (next (* size factor) (cdr prefixes)))))
  (cond ((= base 1024) (scale (/ base) '("" "Ki" "Mi" "Gi" "Ti" "Pi" "Ei" "Zi" "Yi") below-base?))
        ((< 0 size 1)
         (scale base '("" "m" "µ" "n" "p" "f" "a" "z" "y" "r" "q")
                (lambda (size) (not (below-base? (* size base))))))
        (else (scale (/ base) '("" "k" "M" "G" "T" "P" "E" "Z" "Y" "R" "Q") below-base?))))

;;; `(numeric/si x [base [separator]])`: `x` to a tenth, then `separator`, and a prefix such as `k`,
;;; or such as `Ki` if `base` is 1024 and not 1000.
(define (numeric/si number . operands)
  (let ((base (if (pair? operands) (car operands) 1000))
        (separator (if (pair? operands) (%optional 'numeric/si (cdr operands) "") "")))
    (unless (real? number) (%expected 'numeric/si "a real number" number))
    (unless (memv base '(1000 1024)) (%expected 'numeric/si "a base of 1000 or 1024" base))
    (if (finite? number)
        (let-values (((tenths prefix) (%show-si-parts (abs (exact number)) base)))
          (let ((rounded (/ (if (< number 0) (- tenths) tenths) 10)))
            (%show:each (%show:numeric rounded 10 (if (integer? rounded) 0 1)) separator prefix)))
        (%show:each number separator))))
