; Section 6.13: ports in memory, and reading and writing data.
(import (scheme base) (scheme write) (scheme read))
(include "examples.inc")

(define (kinds port)
  (map (lambda (is?) (is? port)) (list port? input-port? output-port? textual-port? binary-port?)))

(define (text-of proc)
  (let ((port (open-output-string))) (proc port) (get-output-string port)))

(define (bytes-of proc)
  (let ((port (open-output-bytevector))) (proc port) (get-output-bytevector port)))

(define (read-each port . readers)
  (map (lambda (reader) (let ((item (reader port))) (if (eof-object? item) 'eof item))) readers))

(define (closed port) (close-port port) port)

(define shared (let ((part (list 1))) (list part part)))
(define ring (let ((items (list 1 2))) (set-cdr! (cdr items) items) items))

(examples
 (kinds (open-input-string "")) => (#t #t #f #t #f)
 (kinds (open-output-bytevector)) => (#t #f #t #f #t)
 (kinds "port") => (#f #f #f #f #f)
 (list (input-port? (current-input-port)) (output-port? (current-error-port))) => (#t #t)
 (let ((port (open-input-string "")))
   (list (input-port-open? port) (begin (close-input-port port) (input-port-open? port))))
 => (#t #f)
 (let ((port (open-output-string)))
   (list (output-port-open? port) (begin (close-output-port port) (output-port-open? port))))
 => (#t #f)
 (let* ((port (open-input-string "a")) (result (call-with-port port read-char)))
   (list result (input-port-open? port)))
 => (#\a #f)
 (call-with-port (open-input-string "") (lambda (port) (values 1 2))) gives (1 2)
 (map eof-object? (list (eof-object) #f)) => (#t #f)

 (read-each (open-input-string "λb") char-ready? peek-char read-char read-char peek-char read-char)
 => (#t #\λ #\λ #\b eof eof)
 (read-each (open-input-string "a\n\nb\r\nc") read-line read-line read-line read-line read-line)
 => ("a" "" "b" "c" eof)
 (let ((two (lambda (port) (read-string 2 port))))
   (read-each (open-input-string "abc") two two two))
 => ("ab" "c" eof)
 (read-each (open-input-string "(a . #(1)) #;no \"s\" #|c|# 'q #!fold-case UP") read read read
            read read)
 => ((a . #(1)) "s" (quote q) up eof)
 (let ((datum (read (open-input-string "#0=(a . #0#)")))) (eq? datum (cdr datum))) => #t
 (read-each (open-input-bytevector #u8(7)) u8-ready? peek-u8 read-u8 peek-u8 read-u8)
 => (#t 7 7 eof eof)
 (let ((two (lambda (port) (read-bytevector 2 port))))
   (read-each (open-input-bytevector #u8(1 2 3)) two two two))
 => (#u8(1 2) #u8(3) eof)
 (let* ((buffer (make-bytevector 4 0))
        (count (read-bytevector! buffer (open-input-bytevector #u8(1 2)) 1)))
   (list count buffer))
 => (2 #u8(0 1 2 0))

 (text-of (lambda (port) (write '("a\n" #\b |c d| 1.5) port))) => "(\"a\\n\" #\\b |c d| 1.5)"
 (text-of (lambda (port) (display '("a" #\b |c d|) port))) => "(a b c d)"
 (text-of (lambda (port) (write shared port) (write-simple shared port))) => "((1) (1))((1) (1))"
 (text-of (lambda (port) (write-shared shared port))) => "(#0=(1) #0#)"
 (text-of (lambda (port) (write ring port))) => "#0=(1 2 . #0#)"
 (text-of (lambda (port)
            (write-char #\λ port) (newline port) (write-string "abcd" port 1 3)
            (flush-output-port port)))
 => "λ\nbc"
 (bytes-of (lambda (port) (write-u8 1 port) (write-bytevector #u8(2 3 4) port 1))) => #u8(1 3 4))

(misuses
 (call-with-port 1 list) (call-with-port (open-input-string "") 1) (close-port 1)
 (close-input-port (open-output-string)) (close-output-port (open-input-string ""))
 (input-port-open? 1) (output-port-open? 1) (open-input-string 'a) (open-input-bytevector "a")
 (get-output-string (open-output-bytevector)) (get-output-bytevector (open-output-string))
 (read-char (closed (open-input-string "a"))) (peek-char (open-output-string)) (read-line 1)
 (read-string -1 (open-input-string "")) (char-ready? 1) (read (open-input-string ")"))
 (read-u8 (open-input-string "a")) (peek-u8 1) (u8-ready? 1) (read-bytevector 1 1)
 (read-bytevector! (bytevector) (open-input-bytevector #u8()) 1)
 (write 1 (closed (open-output-string))) (display 1 1) (write-shared 1 1) (write-simple 1 1)
 (newline 1) (write-char "a") (write-string #\a) (write-u8 256 (open-output-bytevector))
 (write-bytevector #u8(1) (open-output-string)) (flush-output-port 1))

(display "done\n")
