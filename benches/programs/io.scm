;; Ports: data is written to a file, then read back as data, as lines and as characters.
(import (scheme base) (scheme file) (scheme read) (scheme write))

(define path "io-benchmark.tmp")

(define (write-rows count)
  (call-with-output-file path
    (lambda (port)
      (do ((i 0 (+ i 1))) ((= i count))
        (write (list i 'row "some text" (vector 1.5 #\x)) port)
        (newline port)))))

(define (sum-over next weigh)
  (call-with-input-file path
    (lambda (port)
      (do ((item (next port) (next port)) (sum 0 (+ sum (weigh item))))
          ((eof-object? item) sum)))))

(write-rows 50000)

(define result
  (list (sum-over read car)
        (sum-over read-line (lambda (line) 1))
        (sum-over read-char (lambda (char) (if (char=? char #\() 1 0)))))

(delete-file path)

(display (if (equal? result '(1249975000 50000 100000)) "ok" result))
(newline)
