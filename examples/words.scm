;; The ten commonest words of the files named, or of standard input. As a program of its own:
;;   mlc compile --standalone examples/words.scm -o words && ./words README.md
(import (scheme base) (scheme char) (scheme file) (scheme process-context) (scheme write)
        (srfi 69) (srfi 132))

(define counts (make-hash-table string=?))

(define (count-words port)
  (let loop ((letters '()))
    (let ((char (read-char port)))
      (cond ((and (char? char) (char-alphabetic? char))
             (loop (cons (char-downcase char) letters)))
            (else
             (unless (null? letters)
               (hash-table-update!/default counts (list->string (reverse letters))
                                           (lambda (count) (+ count 1)) 0))
             (unless (eof-object? char) (loop '())))))))

(define (commoner? a b)
  (if (= (cdr a) (cdr b)) (string<? (car a) (car b)) (> (cdr a) (cdr b))))

(let ((files (cdr (command-line))))
  (if (null? files)
      (count-words (current-input-port))
      (for-each (lambda (file) (call-with-input-file file count-words)) files)))

(do ((entries (list-sort commoner? (hash-table->alist counts)) (cdr entries))
     (shown 0 (+ shown 1)))
    ((or (null? entries) (= shown 10)))
  (for-each display (list (cdar entries) " " (caar entries) "\n")))
