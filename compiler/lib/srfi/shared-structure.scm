;; SRFI 38, which R7RS has taken in as `write-shared` and `read`.

;;; `(write-with-shared-structure obj [port [ignored]])`: `write-shared`. It is also `write/ss`.
(define write-with-shared-structure
  (case-lambda
    ((object) (write-shared object))
    ((object port) (write-shared object port))
    ((object port ignored) (write-shared object port))))

;;; `(read-with-shared-structure [port])`: `read`. It is also `read/ss`.
(define (read-with-shared-structure . port) (apply read port))
