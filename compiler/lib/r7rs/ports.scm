;; The current ports, and the procedures that lend a port to another procedure.
;; The keys of the current input, output and error port in `%parameter-bindings` are 0, 1 and 2.

(define (%answer-port-query who query key accepts? what)
  (define (check port) (if (accepts? port) port (%expected who what port)))
  (if (%parameter-query? query)
      (%answer-parameter-query query key check)
      (%set-binding! key (check query))))

;;; `(current-input-port)`: the port that reading uses by default. It is a parameter.
(define current-input-port
  (case-lambda
    (() (%current-port 0))
    ((query) (%answer-port-query 'current-input-port query 0 input-port? "an input port"))))

;;; `(current-output-port)`: the port that writing uses by default. It is a parameter.
(define current-output-port
  (case-lambda
    (() (%current-port 1))
    ((query) (%answer-port-query 'current-output-port query 1 output-port? "an output port"))))

;;; `(current-error-port)`: the port for error messages. It is a parameter.
(define current-error-port
  (case-lambda
    (() (%current-port 2))
    ((query) (%answer-port-query 'current-error-port query 2 output-port? "an output port"))))

;;; `(call-with-port port proc)`: calls `proc` on `port`, and closes the port when `proc` returns.
(define (call-with-port port proc)
  (unless (port? port) (%expected 'call-with-port "a port" port))
  (%check-procedure 'call-with-port proc)
  (let ((result (proc port)))
    (close-port port)
    result))

;; Checks both operands first: opening a file for output empties it.
(define (%open-for who open path proc)
  (unless (string? path) (%expected who "a file name" path))
  (%check-procedure who proc)
  (open path))

(define (%with-current-port key port thunk)
  (%with-parameters (list (cons key port)) thunk))

;;; `(call-with-input-file path proc)`: calls `proc` on a port that reads the file, then closes it.
(define (call-with-input-file path proc)
  (call-with-port (%open-for 'call-with-input-file open-input-file path proc) proc))

;; `option` is the list of the operands after `proc`.
(define (%open-output-for who path proc option default)
  (let ((chosen (%optional who option default)))
    (%open-for who (lambda (path) (open-output-file path chosen)) path proc)))

;;; `(call-with-output-file path proc [option])`: calls `proc` on a port that writes the file, then
;;; closes it. `option` is as for `open-output-file`.
(define (call-with-output-file path proc . option)
  (call-with-port (%open-output-for 'call-with-output-file path proc option #f) proc))

;;; `(with-input-from-file path thunk)`: calls `thunk` with the file as the current input port.
(define (with-input-from-file path thunk)
  (call-with-port (%open-for 'with-input-from-file open-input-file path thunk)
                  (lambda (port) (%with-current-port 0 port thunk))))

;;; `(with-output-to-file path thunk [option])`: calls `thunk` with the file as the current output
;;; port. `option` is as for `open-output-file`.
(define (with-output-to-file path thunk . option)
  (call-with-port (%open-output-for 'with-output-to-file path thunk option #f)
                  (lambda (port) (%with-current-port 1 port thunk))))
