;; The string procedures of the report that call a procedure.

(define (%shortest-string who strings)
  (apply min (%map who (lambda (text) (%checked-string-length who text)) strings)))

(define (%string-column strings index)
  (map (lambda (text) (string-ref text index)) strings))

(define (%build-string who start end character)
  (list->string
   (let next ((index start))
     (if (= index end)
         '()
         (let ((value (character index)))
           (unless (char? value) (%expected who "the procedure to return a character" value))
           (cons value (next (+ index 1))))))))

;; SRFI 13 gives a range where the report gives more strings.
(define (%with-string-columns who proc text others walk)
  (if (exact-integer? (car others))
      (walk (car others)
            (%range-end who (car others) (cdr others) (%checked-string-length who text))
            (lambda (index) (proc (string-ref text index))))
      (let ((strings (cons text others)))
        (walk 0
              (%shortest-string who strings)
              (lambda (index) (apply proc (%string-column strings index)))))))

;;; `(string-map proc string1 string2 ...)`: a string of the results of `proc` on the characters, as
;;; long as the shortest string. One string may instead be followed by `start [end]`.
(define string-map
  (case-lambda
    ((proc text)
     (%build-string 'string-map 0 (%checked-string-length 'string-map text)
                    (lambda (index) (proc (string-ref text index)))))
    ((proc text . others)
     (%with-string-columns 'string-map proc text others
                           (lambda (start end character)
                             (%build-string 'string-map start end character))))))

;;; `(string-for-each proc string1 string2 ...)`: calls `proc` on the characters in order, up to the
;;; end of the shortest string. One string may instead be followed by `start [end]`.
(define string-for-each
  (case-lambda
    ((proc text)
     (let ((size (%checked-string-length 'string-for-each text)))
       (do ((index 0 (+ index 1))) ((= index size))
         (proc (string-ref text index)))))
    ((proc text . others)
     (%with-string-columns 'string-for-each proc text others %for-each-index))))
