; SRFI 2, 8, 26, 28 and 111.
(import (scheme base) (scheme write) (srfi 2) (srfi 8) (srfi 26) (srfi 28) (srfi 111))
(include "../r7rs/examples.inc")

(examples
 (list (and-let* ()) (and-let* () 1 2) (and-let* ((x 1))) (and-let* (((+ 1 1))))) => (#t 2 1 2)
 (let ((flag 'set)) (list (and-let* (flag)) (and-let* (flag (x 2) ((> x 1))) (* x 3)))) => (set 6)
 (and-let* ((x 1) (x (+ x 1)) ((odd? x)) (y (car x))) y) => #f

 (receive (a . rest) (values 1 2 3) (list a rest)) => (1 (2 3))
 (receive all (values) all) => ()

 (list ((cut list)) ((cut list 1 <> 3 <>) 2 4) ((cut <> 1 <...>) list 2 3))
 => (() (1 2 3 4) (1 2 3))
 ((cute list 1 <> <...>) 2 3) => (1 2 3)
 (notes-of (lambda (note) (for-each (cut list (note 'each) <>) '(1 2)))) => (each each)
 (notes-of (lambda (note) (for-each (cute list (note 'once) <>) '(1 2)))) => (once)

 (format "~a and ~s~%~~" "text" "text") => "text and \"text\"\n~"
 (format #f "~a" '(1 "a")) => "(1 a)"
 (let ((port (open-output-string))) (format port "~a" 1) (get-output-string port)) => "1"
 (format "~a") fails "too few"
 (format "" 1) fails "too many"

 (let ((b (box 1))) (set-box! b (+ (unbox b) 1)) (unbox b)) => 2
 (map box? (list (box 1) (list 1) (vector 1))) => (#t #f #f))

(misuses (format "~q" 1) (format "~") (format 1) (format 1 "") (unbox 1) (set-box! '(1) 1))

(display "done\n")
