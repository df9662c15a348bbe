;; SRFI 1: folding and mapping.

(define (%fold who combine seed items)
  (let next ((rest items) (result seed))
    (%if-more (who items rest) (next (cdr rest) (combine (car rest) result)) result)))

(define (%fold-across who combine seed lists)
  (let ((operands (%heads who lists (list seed))))
    (if operands (%fold-across who combine (apply combine operands) (%tails lists)) seed)))

;;; `(fold kons knil list1 list2 ...)`: `(kons en ... (kons e2 (kons e1 knil)))`.
(define fold
  (case-lambda
    ((combine seed items) (%fold 'fold combine seed items))
    ((combine seed items . others) (%fold-across 'fold combine seed (cons items others)))))

;;; `(fold-right kons knil list1 list2 ...)`: `(kons e1 (kons e2 ... (kons en knil)))`.
(define fold-right
  (case-lambda
    ((combine seed items)
     (let next ((rest items))
       (%if-more ('fold-right items rest) (combine (car rest) (next (cdr rest))) seed)))
    ((combine seed items . others)
     (let next ((lists (cons items others)))
       (let ((heads (%heads 'fold-right lists '())))
         (if heads (apply combine (append heads (list (next (%tails lists))))) seed))))))

;; Takes the tails before it calls `combine`, which may therefore change the pairs.
(define (%pair-fold who combine seed lists)
  (if (%heads who lists '())
      (let ((tails (%tails lists)))
        (%pair-fold who combine (combine lists seed) tails))
      seed))

;;; `(pair-fold kons knil list1 list2 ...)`: like `fold`, but over the pairs, not the elements.
(define (pair-fold combine seed items . others)
  (%pair-fold 'pair-fold
              (lambda (pairs result) (apply combine (append pairs (list result))))
              seed
              (cons items others)))

;;; `(pair-fold-right kons knil list1 list2 ...)`: like `fold-right`, but over the pairs.
(define (pair-fold-right combine seed items . others)
  (fold (lambda (pairs result) (apply combine (append pairs (list result))))
        seed
        (%pair-fold 'pair-fold-right cons '() (cons items others))))

;;; `(pair-for-each proc list1 list2 ...)`: like `for-each`, but over the pairs.
(define (pair-for-each proc items . others)
  (%pair-fold 'pair-for-each
              (lambda (pairs nothing) (apply proc pairs) nothing)
              (if #f #f)
              (cons items others)))

;;; `(reduce proc identity list)`: folds the rest of `list` onto its first element; `identity` if
;;; empty.
(define (reduce combine identity items)
  (%if-more ('reduce items items) (%fold 'reduce combine (car items) (cdr items)) identity))

;;; `(reduce-right proc identity list)`: like `reduce`, but from the right.
(define (reduce-right combine identity items)
  (%check-list 'reduce-right items)
  (reduce combine identity (reverse items)))

;;; `(count pred list1 list2 ...)`: how many elements satisfy `pred`.
(define count
  (case-lambda
    ((counts? items)
     (%fold 'count (lambda (item total) (if (counts? item) (+ total 1) total)) 0 items))
    ((counts? items . others) (count values (%map-across 'count counts? (cons items others))))))

(define (%map-lists who proc items others)
  (if (null? others) (%map who proc items) (%map-across who proc (cons items others))))

;;; `(map-in-order proc list1 list2 ...)`: the same as `map`, which goes from left to right.
(define (map-in-order proc items . others) (%map-lists 'map-in-order proc items others))

;;; `(map! proc list1 list2 ...)`: like `map`, but stores the results in `list1`.
(define (map! proc items . others)
  (do ((results (%map-lists 'map! proc items others) (cdr results))
       (rest items (cdr rest)))
      ((null? results) items)
    (set-car! rest (car results))))

;;; `(append-map proc list1 list2 ...)`: the lists that `proc` returns, appended.
(define (append-map proc items . others)
  (%concatenate 'append-map (%map-lists 'append-map proc items others)))

;;; `(append-map! proc list1 list2 ...)`: like `append-map`, but links the results themselves.
(define (append-map! proc items . others)
  (%concatenate! 'append-map! (%map-lists 'append-map! proc items others)))

;;; `(filter-map proc list1 list2 ...)`: like `map`, but keeps only the true results.
(define filter-map
  (case-lambda
    ((proc items)
     (let next ((rest items))
       (%if-more ('filter-map items rest)
         (let ((value (proc (car rest))))
           (if value (cons value (next (cdr rest))) (next (cdr rest))))
         '())))
    ((proc items . others) (filter values (%map-across 'filter-map proc (cons items others))))))
