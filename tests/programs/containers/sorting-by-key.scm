; SRFI 95.
(import (scheme base) (scheme write) (srfi 95))
(include "../r7rs/examples.inc")

(define (keys-taken use)
  (length (notes-of (lambda (note) (use (lambda (item) (note item) item))))))

(examples
 (list (sort '(2 -3 1 -1) < abs) (sort #(2 -3 1) < abs) (sort "cab" char<?))
 => ((1 -1 2 -3) #(1 2 -3) "abc")
 (map (lambda (items) (changed items (lambda (items) (sort! items < char->integer))))
      (list (list #\b #\a) (vector #\b #\a) (string #\b #\a)))
 => ((#\a #\b) #(#\a #\b) "ab")
 (list (sorted? '() <) (sorted? #(1 1 2) <) (sorted? "ba" char<?) (sorted? '(1 -2) < abs))
 => (#t #t #f #t)
 (merge '(1 -3) '(-1 2 4) < abs) => (1 -1 2 -3 4)
 (list (merge < '(1 3) '(2)) (sorted? < '(2 1))) => ((1 2 3) #f)
 (let* ((left (list 1 3)) (merged (merge! left (list 2 4) <))) (list merged (eq? merged left)))
 => ((1 2 3 4) #t)
 (map keys-taken (list (lambda (key) (sort '(3 1 2) < key))
                       (lambda (key) (sorted? '(1 2 3) < key))
                       (lambda (key) (merge '(1 3) '(2) < key))))
 => (3 3 3))

(misuses (sort 1 < -) (sort! '(1) < 1) (sorted? 1 <) (merge #(1) '() <) (merge! '() '() 1))
