;; SRFI 1: the three shapes of a list (proper, dotted and circular), and comparing lists.

;; The pair count of a chain, or #f for a cycle, which a second cursor at half speed detects.
(define (%chain-length object)
  (let next ((fast object) (slow object) (count 0))
    (cond ((not (pair? fast)) count)
          ((not (pair? (cdr fast))) (+ count 1))
          ((eq? (cddr fast) (cdr slow)) #f)
          (else (next (cddr fast) (cdr slow) (+ count 2))))))

;;; `(proper-list? obj)`: whether `obj` is a finite list that ends in `()`.
(define (proper-list? object) (list? object))

;;; `(circular-list? obj)`: whether following the cdrs of `obj` never ends.
(define (circular-list? object) (not (%chain-length object)))

;;; `(dotted-list? obj)`: whether following the cdrs of `obj` ends in something other than `()`.
(define (dotted-list? object) (not (or (list? object) (circular-list? object))))

;;; `(not-pair? obj)`: whether `obj` is anything but a pair.
(define (not-pair? object) (not (pair? object)))

;;; `(null-list? list)`: like `null?`, but an error unless `list` is empty or a pair.
(define (null-list? items) (%if-more ('null-list? items items) #f #t))

;;; `(length+ list)`: the length of `list`, or `#f` if it is circular.
(define (length+ items)
  (cond ((list? items) (length items))
        ((circular-list? items) #f)
        (else (%expected 'length+ "a list" items))))

;; Whether `related?` holds between each element of `items` and the next.
(define (%chain? related? items)
  (or (null? items)
      (null? (cdr items))
      (and (related? (car items) (cadr items)) (%chain? related? (cdr items)))))

;;; `(list= same? list ...)`: whether the lists have one length, and elements that are `same?`.
(define (list= same? . lists)
  (for-each (lambda (items) (%check-list 'list= items)) lists)
  (%chain? (lambda (left right)
             (and (= (length left) (length right)) (every same? left right) #t))
           lists))
