;; Strings and characters: splitting, converting, comparing and joining words.
(import (scheme base) (scheme char) (scheme write))

(define (split text)
  (let loop ((start 0) (i 0) (words '()))
    (cond ((= i (string-length text)) (reverse words))
          ((char=? (string-ref text i) #\space)
           (loop (+ i 1) (+ i 1) (cons (substring text start i) words)))
          (else (loop start (+ i 1) words)))))

(define (join words)
  (apply string-append (map (lambda (word) (string-append word " ")) words)))

(define (mirror word) (list->string (reverse (string->list word))))

(define (count-palindromes words)
  (let loop ((words words) (count 0))
    (cond ((null? words) count)
          ((string=? (car words) (mirror (car words))) (loop (cdr words) (+ count 1)))
          (else (loop (cdr words) count)))))

;; "x100X x101X ... x999X ": ninety of these words are palindromes once their case is the same.
(define (sentence)
  (do ((n 999 (- n 1))
       (words '() (cons (string-append "x" (number->string n) "X") words)))
      ((< n 100) (join words))))

(define result
  (do ((turn 0 (+ turn 1))
       (total 0 (+ total (count-palindromes (split (string-upcase (sentence)))))))
      ((= turn 700) total)))

(display (if (equal? result 63000) "ok" result))
(newline)
