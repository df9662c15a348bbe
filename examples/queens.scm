;; Eight queens by backtracking: counts the solutions and draws the first.
(import (scheme base) (scheme write) (srfi 1))

;; `placed` holds the columns of the queens in the rows above, nearest first.
(define (safe? column placed)
  (let loop ((rest placed) (distance 1))
    (or (null? rest)
        (and (not (memv (abs (- column (car rest))) (list 0 distance)))
             (loop (cdr rest) (+ distance 1))))))

(define (solutions size)
  (let extend ((placed '()))
    (if (= (length placed) size)
        (list (reverse placed))
        (append-map (lambda (column)
                      (if (safe? column placed) (extend (cons column placed)) '()))
                    (iota size)))))

(define (draw board)
  (for-each (lambda (queen)
              (for-each (lambda (column) (display (if (= column queen) " Q" " .")))
                        (iota (length board)))
              (newline))
            board))

(define boards (solutions 8))
(display (length boards))
(display " solutions; the first is\n")
(draw (car boards))

; skip: stress
