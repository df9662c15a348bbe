;; The string procedures of the report that call a procedure.

(define (%shortest-string who strings)
  (apply min (%map who (lambda (text) (%checked-string-length who text)) strings)))

(define (%string-column strings index)
  (map (lambda (text) (string-ref text index)) strings))

(define (%build-string who size character)
  (list->string
   (let next ((index 0))
     (if (= index size)
         '()
         (let ((value (character index)))
           (unless (char? value) (%expected who "the procedure to return a character" value))
           (cons value (next (+ index 1))))))))

;;; `(string-map proc string1 string2 ...)`: a string of the results of `proc` on the characters, as
;;; long as the shortest string.
(define string-map
  (case-lambda
    ((proc text)
     (%build-string 'string-map (%checked-string-length 'string-map text)
                    (lambda (index) (proc (string-ref text index)))))
    ((proc text . others)
     (let ((strings (cons text others)))
       (%build-string 'string-map (%shortest-string 'string-map strings)
                      (lambda (index) (apply proc (%string-column strings index))))))))

;;; `(string-for-each proc string1 string2 ...)`: calls `proc` on the characters in order, up to the
;;; end of the shortest string.
(define string-for-each
  (case-lambda
    ((proc text)
     (let ((size (%checked-string-length 'string-for-each text)))
       (do ((index 0 (+ index 1))) ((= index size))
         (proc (string-ref text index)))))
    ((proc text . others)
     (let ((strings (cons text others)))
       (%for-each-index 0 (%shortest-string 'string-for-each strings)
                        (lambda (index) (apply proc (%string-column strings index))))))))
