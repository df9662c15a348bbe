;; SRFI 28: format strings.

;;; `(format [destination] template obj ...)`: `template` with `~a` replaced by the next `obj` as
;;; displayed, `~s` as written, `~%` by a newline and `~~` by a tilde. The result is a string,
;;; unless `destination` is a port to write it to, or `#t` for the current one.
(define (format first . rest)
  (cond ((or (string? first) (null? rest)) (%format first rest))
        ((not first) (%format (car rest) (cdr rest)))
        ((eq? first #t) (write-string (%format (car rest) (cdr rest))))
        ((output-port? first) (write-string (%format (car rest) (cdr rest)) first))
        (else (%expected 'format "a string, a port or a boolean" first))))

(define (%format template objects)
  (let ((size (%checked-string-length 'format template))
        (port (open-output-string)))
    (let next ((index 0) (objects objects))
      (define (insert print)
        (when (null? objects) (%error 'format "too few values for the template" template))
        (print (car objects) port)
        (next (+ index 2) (cdr objects)))
      (cond ((= index size)
             (unless (null? objects) (%error 'format "too many values for the template" template))
             (get-output-string port))
            ((not (char=? (string-ref template index) #\~))
             (write-char (string-ref template index) port)
             (next (+ index 1) objects))
            (else
             (case (and (< (+ index 1) size) (string-ref template (+ index 1)))
               ((#\a #\A) (insert display))
               ((#\s #\S) (insert write))
               ((#\% #\n) (newline port) (next (+ index 2) objects))
               ((#\~) (write-char #\~ port) (next (+ index 2) objects))
               (else (%expected 'format "~a, ~s, ~% or ~~"
                                (substring template index (min size (+ index 2)))))))))))
