(import (except (scheme base) binary-port?) (scheme case-lambda) (scheme complex)
        (rnrs io ports) (rnrs io simple) (rnrs files) (rnrs programs)
        (prefix (scheme file) r7:) (only (srfi 170) create-temp-file))
(include "../numbers/checks.inc")

(define path (create-temp-file))
(define missing (string-append path ".missing"))
(define (contents) (call-with-port (open-file-input-port path) get-bytevector-all))
(define (text) (call-with-input-file path get-string-all))
(define (write-with options bytes)
  (call-with-port (open-file-output-port path options) (lambda (port) (put-bytevector port bytes)))
  (contents))

(define-syntax problem
  (syntax-rules ()
    ((_ expression)
     (guard (e ((i/o-filename-error? e)
                (list (cond ((i/o-file-already-exists-error? e) 'exists)
                            ((i/o-file-does-not-exist-error? e) 'missing)
                            (else 'other))
                      (and (file-error? e) (string? (i/o-error-filename e))))))
       expression))))

(same
 ((write-with (file-options no-fail) #u8(1 2 3)) #u8(1 2 3))
 ((write-with (file-options no-create no-truncate) #u8(9)) #u8(9 2 3))
 ((problem (write-with (file-options) #u8())) (exists #t))
 ((problem (open-output-file path)) (exists #t))
 ((problem (call-with-output-file path values)) (exists #t))
 ((problem (with-output-to-file path values)) (exists #t))
 ((contents) #u8(9 2 3))
 ((problem (open-file-output-port missing (file-options no-create no-fail))) (missing #t))
 ((problem (open-input-file missing)) (missing #t))
 ((problem (delete-file missing)) (missing #t))
 ((problem (open-file-input-port ".")) (other #t))

 ((begin (with-output-to-file path (lambda () (display "a")) 'replace) (text)) "a")
 ((begin (r7:call-with-output-file path (lambda (port) (display "b" port)) 'append) (text)) "ab")
 ((begin (call-with-port (r7:open-output-file path #t) newline) (text)) "ab\n")
 ((begin (r7:with-output-to-file path (lambda () (write 'c))) (text)) "c")

 ;; What each buffer mode has passed on, after a word and after the end of its line.
 ((map (lambda (mode)
         (call-with-port (open-file-output-port path (file-options no-fail) mode (native-transcoder))
           (lambda (port)
             (define (after string) (put-string port string) (string? (text)))
             (let ((first (after "a")))
               (list (output-port-buffer-mode port) first (after "\n"))))))
       '(none line block))
  ((none #t #t) (line #f #t) (block #f #f)))

 ((call-with-port (open-file-input/output-port path (file-options no-fail))
    (lambda (port)
      (put-bytevector port #u8(1 2 3 4))
      (set-port-position! port 1)
      (let ((second (get-u8 port)))
        (put-u8 port 9)
        (let* ((place (port-position port)) (last (get-u8 port)))
          (list second place last (contents))))))
  (2 3 4 #u8(1 2 9 4)))
 ;; Text is written in the byte order in which it was read.
 ((begin
    (write-with (file-options no-fail) #u8(255 254 97 0 13 0 10 0 98 0))
    (call-with-port (open-file-input/output-port path (file-options no-create no-truncate) 'block
                                                 (make-transcoder (utf-16-codec) 'crlf))
      (lambda (port) (get-line port) (put-char port #\λ)))
    (contents))
  #u8(255 254 97 0 13 0 10 0 187 3))

 ((string? (car (command-line))) #t))

(fails
 ((open-file-input-port path (file-options) 'page) "open-file-input-port: expected a buffer mode")
 ((open-file-output-port path '(no-fail)) "open-file-output-port: expected an enum")
 ((open-file-output-port 'name) "open-file-output-port: expected a string")
 ((open-output-file path 'clobber) "open-output-file: expected a file option"))

(delete-file path)
(exit (not (file-exists? path)))
