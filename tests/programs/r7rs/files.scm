; Sections 6.13 and 6.14: files, and loading one.
(import (scheme base) (scheme write) (scheme eval) (scheme file) (scheme load)
        (scheme process-context) (scheme read) (scheme time))
(include "examples.inc")

(define path
  (string-append (or (get-environment-variable "TMPDIR") (get-environment-variable "TEMP") "/tmp")
                 "/microlisp-files-" (number->string (current-second))
                 "-" (number->string (current-jiffy))))

(examples
 (file-exists? path) => #f
 (call-with-output-file path (lambda (port) (write '(λ 1) port) 'result)) => result
 (file-exists? path) => #t
 (call-with-input-file path read) => (λ 1)
 (call-with-port (open-binary-input-file path) (lambda (port) (read-bytevector 3 port)))
 => #u8(40 206 187)
 (with-output-to-file path (lambda () (display "new") (values 1 2))) gives (1 2)
 (with-input-from-file path read-line) => "new"
 (call-with-output-file path 'not-a-procedure) fails "call-with-output-file:"
 (call-with-port (open-input-file path) read-line) => "new"
 (begin (call-with-port (open-binary-output-file path) (lambda (port) (write-u8 65 port)))
        (call-with-input-file path read-line))
 => "A"
 (begin (call-with-port (open-output-file path)
                        (lambda (port) (display "(define n 6) (write (* n 7))" port)))
        (let ((port (open-output-string)))
          (parameterize ((current-output-port port))
            (load path (environment '(scheme base) '(scheme write))))
          (get-output-string port)))
 => "42"
 (begin (delete-file path) (file-exists? path)) => #f
 (map (lambda (use) (guard (c (#t (file-error? c))) (use path)))
      (list delete-file open-input-file open-binary-input-file load
            (lambda (path) (call-with-input-file path read))
            (lambda (path) (with-input-from-file path read))
            (lambda (path) (open-output-file (string-append path "/inside")))))
 => (#t #t #t #t #t #t #t))

(misuses
 (file-exists? 1) (delete-file 1) (open-input-file 1) (open-output-file 1)
 (open-binary-input-file 1) (open-binary-output-file 1) (call-with-input-file 1 read)
 (with-input-from-file path 1) (with-output-to-file 1 list) (load 1) (load path 1))

(display "done\n")
