;; Regular expressions: taking the lines of a log apart, and searching and rewriting its text.
(import (scheme base) (scheme write) (scheme regex))

(define (entry n)
  (string-append "10.0." (number->string (modulo n 256)) ".7 - user" (number->string n)
                 "@example.org \"" (if (even? n) "GET" "POST") " /pages/item-" (number->string n)
                 ".html\" " (if (= 0 (modulo n 10)) "404" "200") "\n"))

(define log-text
  (do ((n 999 (- n 1)) (lines '() (cons (entry n) lines)))
      ((< n 0) (apply string-append lines))))

(define line
  (rx ($ (= 3 (** 1 3 num) ".") (** 1 3 num)) " - " (+ (~ space)) " \"" (-> verb (or "GET" "POST"))
      " " ($ (*? any)) "\" " (-> status (= 3 num))))

(define address (rx (+ alnum) "@" (+ (+ alpha) ".") (w/nocase (or "COM" "NET" "ORG"))))

(define (count-failures lines)
  (let next ((lines lines) (count 0))
    (if (null? lines)
        count
        (let ((match (regexp-matches line (car lines))))
          (next (cdr lines)
                (if (and match (string=? (regexp-match-submatch match 'status) "404"))
                    (+ count 1)
                    count))))))

;; 100 failures and 1,000 addresses. Taking out "item-" and its number saves 5,000 + 2,890.
(define (survey)
  (+ (count-failures (regexp-split (rx "\n") log-text))
     (length (regexp-extract address log-text))
     (- (string-length log-text)
        (string-length (regexp-replace-all (rx "item-" (+ num)) log-text "")))))

(define result (do ((turn 0 (+ turn 1)) (total 0 (+ total (survey)))) ((= turn 60) total)))

(display (if (equal? result 539400) "ok" result))
(newline)
