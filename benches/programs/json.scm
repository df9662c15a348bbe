;; JSON: a document of records is written as text and read back, several times over.
(import (scheme base) (scheme write) (srfi 180))

(define record-count 5000)

(define (record id)
  `((id . ,id)
    (name . ,(string-append "item \"" (number->string id) "\""))
    (price . ,(+ id 0.25))
    (in-stock . ,(even? id))
    (tags . #("red" "größer" null))
    (place . ((x . ,(- id)) (y . 1.5e-3)))))

(define document
  (do ((records (make-vector record-count)) (id 0 (+ id 1)))
      ((= id record-count) records)
    (vector-set! records id (record id))))

(define (round-trip value)
  (let ((port (open-output-string)))
    (json-write value port)
    (json-read (open-input-string (get-output-string port)))))

(define result
  (do ((turn 0 (+ turn 1)) (value document (round-trip value)))
      ((= turn 20) value)))

(display (if (equal? result document) "ok" "wrong"))
(newline)
