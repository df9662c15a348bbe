; Depth costs only heap, which the limit bounds.
; run: --max-heap 32M
; exit: 75
; stderr: --max-heap
; skip: stress
; skip: debug
(import (scheme base) (scheme write) (srfi 180))

(define (nest depth closing) (string-append (make-string depth #\[) (make-string closing #\])))
(define (parse text) (json-read (open-input-string text)))

(let ((text (nest 100000 100000)) (port (open-output-string)))
  (json-write (parse text) port)
  (write (string=? text (get-output-string port))))
(write (guard (e (#t (json-error? e))) (parse (nest 100000 0))))
(parse (nest 5000000 0))
