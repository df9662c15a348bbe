;; SRFI 1: making lists, and joining them.

;;; `(xcons d a)`: `(cons a d)`.
(define (xcons tail head) (cons head tail))

;;; `(cons* obj ... tail)`: like `list`, but the last operand is the tail.
(define cons*
  (case-lambda
    ((tail) tail)
    ((head tail) (cons head tail))
    ((first second tail) (cons first (cons second tail)))
    ((head . rest)
     (let next ((head head) (rest rest))
       (if (null? rest) head (cons head (next (car rest) (cdr rest))))))))

;;; `(list-tabulate n proc)`: the list of `(proc 0)` to `(proc (- n 1))`.
(define (list-tabulate size proc)
  (%check-count 'list-tabulate size)
  (let next ((index 0))
    (if (= index size) '() (cons (proc index) (next (+ index 1))))))

;;; `(circular-list obj ...)`: a list that repeats its operands without end.
(define (circular-list . items)
  (unless (null? items) (set-cdr! (last-pair items) items))
  items)

;;; `(iota count [start [step]])`: `count` numbers from `start` (0), `step` (1) apart.
(define iota
  (case-lambda
    ((count)
     (%check-count 'iota count)
     (do ((index (- count 1) (- index 1)) (result '() (cons index result)))
         ((< index 0) result)))
    ((count start) (iota count start 1))
    ((count start step)
     (%check-count 'iota count)
     (unless (number? start) (%expected 'iota "a number" start))
     (unless (number? step) (%expected 'iota "a number" step))
     (do ((index (- count 1) (- index 1))
          (result '() (cons (if (= index 0) start (+ start (* index step))) result)))
         ((< index 0) result)))))

;;; `(unfold stop? mapper successor seed [tail-gen])`: the list of `mapper` on each seed, up to the
;;; one that satisfies `stop?`.
(define unfold
  (case-lambda
    ((stop? mapper successor seed) (unfold stop? mapper successor seed (lambda (seed) '())))
    ((stop? mapper successor seed make-tail)
     (let next ((seed seed))
       (if (stop? seed) (make-tail seed) (cons (mapper seed) (next (successor seed))))))))

;;; `(unfold-right stop? mapper successor seed [tail])`: like `unfold`, but builds from the right.
(define unfold-right
  (case-lambda
    ((stop? mapper successor seed) (unfold-right stop? mapper successor seed '()))
    ((stop? mapper successor seed tail)
     (let next ((seed seed) (result tail))
       (if (stop? seed)
           result
           (let ((item (mapper seed)))
             (next (successor seed) (cons item result))))))))

(define (%concatenate who lists)
  (%check-list who lists)
  (let next ((lists lists))
    (cond ((null? lists) '())
          ((null? (cdr lists)) (car lists))
          (else (%check-list who (car lists))
                (append (car lists) (next (cdr lists)))))))

(define (%concatenate! who lists)
  (%check-list who lists)
  (let next ((lists lists))
    (cond ((null? lists) '())
          ((null? (cdr lists)) (car lists))
          ((null? (car lists)) (next (cdr lists)))
          (else (%check-list who (car lists))
                (set-cdr! (last-pair (car lists)) (next (cdr lists)))
                (car lists)))))

;;; `(concatenate lists)`: the elements of a list of lists, appended.
(define (concatenate lists) (%concatenate 'concatenate lists))

;;; `(concatenate! lists)`: like `concatenate`, but links the lists themselves together.
(define (concatenate! lists) (%concatenate! 'concatenate! lists))

;;; `(append! list ...)`: like `append`, but links the lists themselves together.
(define (append! . lists) (%concatenate! 'append! lists))

(define (%reverse-onto! who items tail)
  (let next ((rest items) (result tail))
    (%if-more (who rest rest)
      (let ((following (cdr rest)))
        (set-cdr! rest result)
        (next following rest))
      result)))

;;; `(reverse! list)`: like `reverse`, but reuses the pairs of `list`.
(define (reverse! items) (%reverse-onto! 'reverse! items '()))

;;; `(append-reverse list tail)`: `(append (reverse list) tail)`.
(define (append-reverse items tail) (%fold 'append-reverse cons tail items))

;;; `(append-reverse! list tail)`: like `append-reverse`, but reuses the pairs of `list`.
(define (append-reverse! items tail) (%reverse-onto! 'append-reverse! items tail))

;;; `(zip list1 list2 ...)`: a list of the first elements, one of the second elements, and so on.
(define (zip items . others) (%map-across 'zip list (cons items others)))

(define (%unzip who rows width)
  (apply values
         (list-tabulate width
                        (lambda (index) (%map who (lambda (row) (%nth who row index)) rows)))))

;;; `(unzip1 lists)`: the first elements of the lists.
(define (unzip1 rows) (%unzip 'unzip1 rows 1))

;;; `(unzip2 lists)`: two values, the first and the second elements of the lists.
(define (unzip2 rows) (%unzip 'unzip2 rows 2))

;;; `(unzip3 lists)`: three values, the first to the third elements of the lists.
(define (unzip3 rows) (%unzip 'unzip3 rows 3))

;;; `(unzip4 lists)`: four values, the first to the fourth elements of the lists.
(define (unzip4 rows) (%unzip 'unzip4 rows 4))

;;; `(unzip5 lists)`: five values, the first to the fifth elements of the lists.
(define (unzip5 rows) (%unzip 'unzip5 rows 5))
