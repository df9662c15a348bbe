;; SRFI 13: going over the characters of a string, and changing them in place.

(define (%string-fold who combine seed text start end)
  (%check-procedure who combine)
  (do ((index start (+ index 1)) (result seed (combine (string-ref text index) result)))
      ((= index end) result)))

(define (%string-fold-right who combine seed text start end)
  (%check-procedure who combine)
  (do ((index (- end 1) (- index 1)) (result seed (combine (string-ref text index) result)))
      ((< index start) result)))

;;; `(string-fold kons knil string [start [end]])`: like `fold`, over the characters.
(define string-fold
  (%range-lambda (combine seed text) ('string-fold %checked-string-length text start end)
    (%string-fold 'string-fold combine seed text start end)))

;;; `(string-fold-right kons knil string [start [end]])`: like `fold-right`, over the characters.
(define string-fold-right
  (%range-lambda (combine seed text) ('string-fold-right %checked-string-length text start end)
    (%string-fold-right 'string-fold-right combine seed text start end)))

;;; `(string-for-each-index proc string [start [end]])`: calls `proc` on each index in order.
(define string-for-each-index
  (%range-lambda (proc text) ('string-for-each-index %checked-string-length text start end)
    (%check-procedure 'string-for-each-index proc)
    (%for-each-index start end proc)))

(define (%string-map! who proc text start end)
  (%check-procedure who proc)
  (do ((index start (+ index 1))) ((= index end))
    (let ((value (proc (string-ref text index))))
      (unless (char? value) (%expected who "the procedure to return a character" value))
      (string-set! text index value))))

;;; `(string-map! proc string [start [end]])`: replaces each character by `proc` of it.
(define string-map!
  (%range-lambda (proc text) ('string-map! %checked-string-length text start end)
    (%string-map! 'string-map! proc text start end)))

;;; `(string-upcase! string [start [end]])`: replaces each character by its `char-upcase`.
(define string-upcase!
  (%range-lambda (text) ('string-upcase! %checked-string-length text start end)
    (%string-map! 'string-upcase! char-upcase text start end)))

;;; `(string-downcase! string [start [end]])`: replaces each character by its `char-downcase`.
(define string-downcase!
  (%range-lambda (text) ('string-downcase! %checked-string-length text start end)
    (%string-map! 'string-downcase! char-downcase text start end)))

(define (%titlecase! text start end)
  (let next ((index start) (after-cased? #f))
    (when (< index end)
      (let ((old (string-ref text index)))
        (string-set! text index (if after-cased? (char-downcase old) (char-titlecase old)))
        (next (+ index 1)
              (or (char-lower-case? old) (char-upper-case? old) (char-title-case? old)))))))

;;; `(string-titlecase string [start [end]])`: each run of letters that have case with a capital
;;; first, and the rest in lower case.
(define string-titlecase
  (%range-lambda (text) ('string-titlecase %checked-string-length text start end)
    (let ((copy (substring text start end)))
      (%titlecase! copy 0 (- end start))
      copy)))

;;; `(string-titlecase! string [start [end]])`: like `string-titlecase`, in place.
(define string-titlecase!
  (%range-lambda (text) ('string-titlecase! %checked-string-length text start end)
    (%titlecase! text start end)))

;;; `(string-reverse! string [start [end]])`: reverses the characters in place.
(define string-reverse!
  (%range-lambda (text) ('string-reverse! %checked-string-length text start end)
    (do ((left start (+ left 1)) (right (- end 1) (- right 1))) ((>= left right))
      (let ((held (string-ref text left)))
        (string-set! text left (string-ref text right))
        (string-set! text right held)))))
