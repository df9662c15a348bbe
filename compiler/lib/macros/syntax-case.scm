;; What `syntax-case` and `syntax` do when they run. The compiler has checked their patterns and
;; templates, and hands them over as data: `expand/rules/as_data.rs` lists the shapes.

;; A vector of what the `count` variables of `pattern` match in `input`, or #f if it does not fit.
(define (%match-syntax input pattern count)
  (define slots (make-vector count #f))

  (define (fits? pattern input)
    (cond ((eq? pattern #t))
          ((vector? pattern)
           (case (vector-ref pattern 0)
             ((list) (list-fits? pattern input))
             ((identifier)
              (and (identifier? input) (%same-meaning? input (%vector->identifier pattern))))
             ((vector) (and (vector? input) (fits? (vector-ref pattern 1) (vector->list input))))
             (else (equal? (vector-ref pattern 1) input))))
          (else (vector-set! slots pattern input) #t)))

  ;; Matches the first items, and gives `(next rest)`.
  (define (each-fits? patterns input next)
    (if (null? patterns)
        (next input)
        (and (pair? input)
             (fits? (car patterns) (car input))
             (each-fits? (cdr patterns) (cdr input) next))))

  (define (list-fits? pattern input)
    (let ((repeated (vector-ref pattern 2))
          (after (vector-ref pattern 4)))
      (define (finish rest)
        (each-fits? after rest (lambda (tail) (fits? (vector-ref pattern 5) tail))))
      (each-fits? (vector-ref pattern 1) input
                  (if repeated
                      (lambda (rest) (repeats? repeated (vector-ref pattern 3) after rest finish))
                      finish))))

  ;; The ellipsis takes all but as many items as there are patterns `after` it.
  (define (repeats? pattern variables after input next)
    (let more ((input input)
               (ahead (let skip ((after after) (ahead input))
                        (if (and (pair? after) (pair? ahead)) (skip (cdr after) (cdr ahead)) ahead)))
               (columns (map (lambda (slot) '()) variables)))
      (if (pair? ahead)
          (and (fits? pattern (car input))
               (more (cdr input)
                     (cdr ahead)
                     (map (lambda (slot column) (cons (vector-ref slots slot) column))
                          variables columns)))
          (begin
            (for-each (lambda (slot column) (vector-set! slots slot (reverse column)))
                      variables columns)
            (next input)))))

  (and (fits? pattern input) slots))

(define (%no-clause-fits input)
  (syntax-violation #f "this form matches none of the patterns of `syntax-case`" input))

;; `current` has an item for each mention of a variable in `template`: what that variable matched.
(define (%fill-template template current)
  (define (fill template)
    (if (vector? template)
        (case (vector-ref template 0)
          ((identifier) (%vector->identifier template))
          ((list) (fill-items (vector-ref template 1) (vector-ref template 2)))
          ((vector) (list->vector (fill (vector-ref template 1))))
          (else (vector-ref template 1)))
        (vector-ref current template)))

  (define (fill-items items tail)
    (if (null? items)
        (fill tail)
        (emit (car items) (fill-items (cdr items) tail))))

  ;; Puts what `item` gives before `rest`.
  (define (emit item rest)
    (if (and (vector? item) (eq? (vector-ref item 0) 'repeat))
        (let* ((mentions (vector-ref item 2))
               (columns (map (lambda (mention) (vector-ref current mention)) mentions)))
          (define (enter! items)
            (for-each (lambda (mention item) (vector-set! current mention item)) mentions items))
          (for-each (lambda (column)
                      (unless (= (length column) (length (car columns)))
                        (syntax-violation 'syntax "one ellipsis repeats lists of different lengths"
                                          columns)))
                    (cdr columns))
          (do ((remaining (map reverse columns) (map cdr remaining))
               (rest rest (emit (vector-ref item 1) rest)))
              ((null? (car remaining)) (enter! columns) rest)
            (enter! (map car remaining))))
        (cons (fill item) rest)))

  (fill template))

;;; `(with-syntax ((pattern expression) ...) body ...)`: runs `body` with the variables of each
;;; pattern bound to the parts of its expression's value.
(define-syntax with-syntax
  (syntax-rules ()
    ((_ ((pattern value) ...) body1 body2 ...)
     (syntax-case (list value ...) ()
       ((pattern ...) (let () body1 body2 ...))))))

;; What `syntax-rules` means within the code of a transformer.
(define-syntax %rules-as-procedure
  (syntax-rules ()
    ((_ literals ((keyword . pattern) fender ... template) ...)
     (lambda (form)
       (syntax-case form literals ((_ . pattern) fender ... (syntax template)) ...)))))
