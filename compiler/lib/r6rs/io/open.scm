;; Opening ports on files, on memory and on the standard streams.

(define %file-options (make-enumeration '(no-create no-fail no-truncate)))

;;; `(file-options name ...)`: a set of some of `no-create`, `no-fail` and `no-truncate`.
(define-syntax file-options
  (syntax-rules ()
    ((_ name ...)
     ((enum-set-constructor %file-options)
      (list (%one-of name no-create no-fail no-truncate) ...)))))

;;; `(buffer-mode name)`: one of the symbols `none`, `line` and `block`.
(define-syntax buffer-mode
  (syntax-rules ()
    ((_ name) (%one-of name none line block))))

;;; `(buffer-mode? obj)`: whether `obj` is one of the symbols `none`, `line` and `block`.
(define (buffer-mode? object) (and (memq object '(none line block)) #t))

;; `%open-file` gives the two sides of a port that goes both ways as a pair.
(define (%join-sides opened)
  (if (pair? opened) (%make-compound-port (car opened) (cdr opened) #f #f #f #f #f) opened))

(define (%file-opener who direction)
  (define (open path options mode transcoder)
    (%check-maybe-transcoder who transcoder)
    (%maybe-transcoded (%join-sides (%open-file who path direction options mode)) transcoder))
  (case-lambda
    ((path) (open path '() 'block #f))
    ((path options) (open path (%enum-set->list who options) 'block #f))
    ((path options mode . transcoder)
     (open path (%enum-set->list who options) mode (%optional who transcoder #f)))))

;;; `(open-file-input-port path [options [buffer-mode [transcoder]]])`: a port that reads the file:
;;; textual with a transcoder, or else binary.
(define (open-file-input-port path . settings)
  (apply (%file-opener 'open-file-input-port 'input) path settings))

;;; `(open-file-output-port path [options [buffer-mode [transcoder]]])`: a port that writes the
;;; file, which must be new unless the options have `no-fail` or `no-create`.
(define (open-file-output-port path . settings)
  (apply (%file-opener 'open-file-output-port 'output) path settings))

;;; `(open-file-input/output-port path [options [buffer-mode [transcoder]]])`: like
;;; `open-file-output-port`, but the port also reads, with one position for both.
(define (open-file-input/output-port path . settings)
  (apply (%file-opener 'open-file-input/output-port 'input/output) path settings))

;;; `(call-with-output-file path proc [option])`: calls `proc` on a port that writes a new file,
;;; then closes it. `option` is as for `open-output-file`.
(define (%r6rs:call-with-output-file path proc . option)
  (call-with-output-file path proc (%optional 'call-with-output-file option 'error)))

;;; `(with-output-to-file path thunk [option])`: calls `thunk` with a new file as the current output
;;; port. `option` is as for `open-output-file`.
(define (%r6rs:with-output-to-file path thunk . option)
  (with-output-to-file path thunk (%optional 'with-output-to-file option 'error)))

(define (%open-gathering-port who optional-transcoder)
  (let ((transcoder (%optional who optional-transcoder #f)))
    (%check-maybe-transcoder who transcoder)
    (%maybe-transcoded (open-output-bytevector) transcoder)))

;;; `(open-bytevector-output-port [transcoder])`: two values: a port, and a procedure that takes out
;;; the bytes that have been written to it.
(define (open-bytevector-output-port . transcoder)
  (let ((port (%open-gathering-port 'open-bytevector-output-port transcoder)))
    (values port (lambda () (%take-output! port #f)))))

;;; `(open-string-output-port)`: two values: a port, and a procedure that takes out the text that
;;; has been written to it.
(define (open-string-output-port)
  (let ((port (open-output-string)))
    (values port (lambda () (%take-output! port #t)))))

(define (%gather who proc port textual?)
  (%check-procedure who proc)
  (proc port)
  (close-port port)
  (%take-output! port textual?))

;;; `(call-with-bytevector-output-port proc [transcoder])`: calls `proc` on a new port, and returns
;;; the bytes that it wrote there.
(define (call-with-bytevector-output-port proc . transcoder)
  (let ((who 'call-with-bytevector-output-port))
    (%gather who proc (%open-gathering-port who transcoder) #f)))

;;; `(call-with-string-output-port proc)`: calls `proc` on a new port, and returns the text that it
;;; wrote there.
(define (call-with-string-output-port proc)
  (%gather 'call-with-string-output-port proc (open-output-string) #t))

;;; `(standard-input-port)`: a new binary port on standard input. Closing it closes no other.
(define (standard-input-port) (%standard-port 0))

;;; `(standard-output-port)`: a new binary port on standard output. Closing it closes no other.
(define (standard-output-port) (%standard-port 1))

;;; `(standard-error-port)`: a new binary port on standard error. Closing it closes no other.
(define (standard-error-port) (%standard-port 2))
