(import (except (scheme base) binary-port?) (scheme case-lambda) (scheme complex) (scheme write)
        (rnrs io ports))
(include "../numbers/checks.inc")

(define-syntax in-turn
  (syntax-rules ()
    ((_) '())
    ((_ first rest ...)
     (let ((value first)) (cons (if (eof-object? value) 'eof value) (in-turn rest ...))))))

(same
 ((let ((port (open-bytevector-input-port #u8(1 2 3 4 5 6 7))) (target (make-bytevector 4 0)))
    (in-turn (lookahead-u8 port) (get-u8 port) (get-bytevector-n port 2)
             (get-bytevector-n! port target 1 2) target (port-position port) (port-eof? port)
             (get-bytevector-some port) (port-eof? port) (get-bytevector-all port)
             (begin (set-port-position! port 5) (get-bytevector-all port))))
  (1 1 #u8(2 3) 2 #u8(0 4 5 0) 5 #f #u8(6 7) #t eof #u8(6 7)))
 ((let ((port (open-string-input-port "aλbcλ\r\n(x #vu8(1) #'y) end")) (target (make-string 3 #\-)))
    (in-turn (lookahead-char port) (get-char port) (get-string-n! port target 1 2) target
             (get-string-n port 1) (get-line port) (get-datum port) (get-string-all port)
             (get-string-all port) (get-line port) (get-string-n port 0)))
  (#\a #\a 2 "-λb" "c" "λ\r" (x #u8(1) (syntax y)) " end" eof eof ""))
 ((map (lambda (datum) (list (eof-object? datum) (symbol? datum)))
       (get-datum (open-string-input-port "(#!eof |#!eof| #!void)")))
  ((#t #f) (#f #t) (#f #f)))

 ((call-with-string-output-port
   (lambda (port)
     (put-char port #\λ) (put-string port "abcd" 1 2) (put-string port "abcd" 3)
     (put-datum port '("s" #\c))))
  "λbcd(\"s\" #\\c)")
 ((let-values (((port take) (open-string-output-port)))
    (in-turn (begin (put-string port "ab") (take)) (take) (begin (put-string port "c") (take))))
  ("ab" "" "c"))
 ;; A length is filled in once it is known.
 ((call-with-bytevector-output-port
   (lambda (port)
     (put-u8 port 0)
     (put-bytevector port #u8(9 8 7 6) 1 2)
     (let ((end (port-position port)))
       (set-port-position! port 0)
       (put-u8 port end)
       (set-port-position! port end)
       (put-u8 port 5)
       (set-port-position! port 1)
       (put-u8 port 1))))
  #u8(3 1 7 5))
 ((guard (e ((i/o-invalid-position-error? e) (i/o-error-position e)))
    (set-port-position! (open-bytevector-input-port #u8(1)) 2))
  2)

 ((map buffer-mode? (list (buffer-mode line) 'page)) (#t #f))
 ((map binary-port? (list (current-input-port) (standard-input-port) (standard-error-port)))
  (#f #t #t))
 ((map (lambda (has?) (has? (current-output-port)))
       (list port-has-port-position? port-has-set-port-position!?))
  (#f #f))
 ((begin (close-port (standard-input-port)) (eof-object? (get-u8 (standard-input-port)))) #t))

;; A second port on standard output keeps its place among the writes of the first.
(display "one ")
(call-with-port (transcoded-port (standard-output-port) (make-transcoder (utf-8-codec) 'lf))
                (lambda (port) (put-string port "two ") (display "three ") (put-string port "four")))
(newline)

(fails
 ((get-u8 (open-string-input-port "")) "get-u8: expected a binary input port")
 ((put-string (current-output-port) "ab" 1 2) "put-string: the end must be")
 ((port-position (current-input-port)) "port-position: expected a port that has a position")
 ((port-position 5) "port-position: expected a port"))
