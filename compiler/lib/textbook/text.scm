;; Strings and output, as most Schemes have them beyond the report.

;;; `(call-with-output-string proc)`: calls `proc` on a new port, and returns what it wrote there.
(define (call-with-output-string proc)
  (%check-procedure 'call-with-output-string proc)
  (let ((port (open-output-string)))
    (proc port)
    (get-output-string port)))

;;; `(with-output-to-string thunk)`: calls `thunk`, and returns what it wrote to the current port.
(define (with-output-to-string thunk)
  (%check-procedure 'with-output-to-string thunk)
  (call-with-output-string (lambda (port) (%with-current-port 1 port thunk))))

;;; `(call-with-input-string string proc)`: calls `proc` on a port that reads `string`.
(define (call-with-input-string text proc)
  (%checked-string-length 'call-with-input-string text)
  (%check-procedure 'call-with-input-string proc)
  (proc (open-input-string text)))

;;; `(write-line obj [port])`: writes `obj` and a newline.
(define (write-line object . optional-port)
  (let ((port (%optional 'write-line optional-port (current-output-port))))
    (unless (output-port? port) (%expected 'write-line "an output port" port))
    (write object port)
    (newline port)))

;;; `(string-split string separator)`: the parts between the characters that are `separator`, or
;;; that satisfy it. Empty parts are kept.
(define (string-split text separator)
  (let ((size (%checked-string-length 'string-split text)))
    (let next ((start 0))
      (let ((end (%string-first 'string-split text separator #t start size)))
        (if end
            (cons (substring text start end) (next (+ end 1)))
            (list (substring text start size)))))))
