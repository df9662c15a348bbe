;; SRFI 134: immutable double-ended queues.
;;
;; One is a list of its front elements and a reversed list of its back ones. When either runs out,
;; it takes half of the other, so an operation at an end takes constant time, amortised. What
;; applies to the back is done to the front of the mirror image, which exchanges the two lists.

(define-record-type %ideque
  (%make-ideque front back size)
  %ideque?
  (front %ideque-front)
  (back %ideque-back)
  (size %ideque-size))

(define (%checked-ideque who object)
  (if (%ideque? object) object (%expected who "an ideque" object)))

(define (%ideque-mirror who deque)
  (%checked-ideque who deque)
  (%make-ideque (%ideque-back deque) (%ideque-front deque) (%ideque-size deque)))

;; Neither list is empty if there are two elements or more.
(define (%ideque-balance front back size)
  (cond ((or (< size 2) (and (pair? front) (pair? back))) (%make-ideque front back size))
        ((null? front) (ideque-reverse (%ideque-balance back front size)))
        (else (let-values (((front back) (split-at front (quotient size 2))))
                (%make-ideque front (reverse back) size)))))

;; The ideque may keep the list, so no program may hold it.
(define (%list->ideque items) (%ideque-balance items '() (length items)))

(define (%ideque-elements who deque)
  (%checked-ideque who deque)
  (append (%ideque-front deque) (reverse (%ideque-back deque))))

(define (%ideque-elements-backward who deque) (%ideque-elements who (%ideque-mirror who deque)))

;;; `(ideque obj ...)`: an ideque of its operands.
(define (ideque . items) (%list->ideque items))

;;; `(list->ideque list)`: an ideque of the elements.
(define (list->ideque items)
  (%check-list 'list->ideque items)
  (%list->ideque (list-copy items)))

;;; `(ideque->list ideque)`: a new list of the elements.
(define (ideque->list deque) (%ideque-elements 'ideque->list deque))

;;; `(generator->ideque generator)`: an ideque of the elements.
(define (generator->ideque source)
  (ideque-reverse (%list->ideque (%generator->reverse-list 'generator->ideque source '()))))

;;; `(ideque->generator ideque)`: a generator of the elements.
(define (ideque->generator deque) (list->generator (%ideque-elements 'ideque->generator deque)))

;;; `(ideque-tabulate n proc)`: an ideque of `(proc 0)` to `(proc (- n 1))`.
(define (ideque-tabulate size proc)
  (%check-count 'ideque-tabulate size)
  (%list->ideque (list-tabulate size proc)))

;;; `(ideque-unfold stop? mapper successor seed)`: an ideque of `mapper` on each seed, up to the one
;;; that satisfies `stop?`.
(define (ideque-unfold stop? mapper successor seed)
  (%list->ideque (unfold stop? mapper successor seed)))

;;; `(ideque-unfold-right stop? mapper successor seed)`: like `ideque-unfold`, in reverse order.
(define (ideque-unfold-right stop? mapper successor seed)
  (%list->ideque (unfold-right stop? mapper successor seed)))

;;; `(ideque? obj)`: whether `obj` is an ideque.
(define (ideque? object) (%ideque? object))

;;; `(ideque-length ideque)`: the number of elements.
(define (ideque-length deque) (%ideque-size (%checked-ideque 'ideque-length deque)))

;;; `(ideque-empty? ideque)`: whether it has no elements.
(define (ideque-empty? deque) (= (%ideque-size (%checked-ideque 'ideque-empty? deque)) 0))

;;; `(ideque-reverse ideque)`: an ideque of the elements in reverse order.
(define (ideque-reverse deque) (%ideque-mirror 'ideque-reverse deque))

(define (%ideque-first who deque)
  (cond ((pair? (%ideque-front (%checked-ideque who deque))) (car (%ideque-front deque)))
        ((pair? (%ideque-back deque)) (car (%ideque-back deque)))
        (else (%error who "the ideque is empty"))))

(define (%ideque-rest who deque)
  (%ideque-first who deque)
  (if (= (%ideque-size deque) 1)
      (%make-ideque '() '() 0)
      (%ideque-balance (cdr (%ideque-front deque)) (%ideque-back deque)
                       (- (%ideque-size deque) 1))))

;;; `(ideque-front ideque)`: the first element.
(define (ideque-front deque) (%ideque-first 'ideque-front deque))

;;; `(ideque-back ideque)`: the last element.
(define (ideque-back deque) (%ideque-first 'ideque-back (%ideque-mirror 'ideque-back deque)))

;;; `(ideque-remove-front ideque)`: the ideque without its first element.
(define (ideque-remove-front deque) (%ideque-rest 'ideque-remove-front deque))

;;; `(ideque-remove-back ideque)`: the ideque without its last element.
(define (ideque-remove-back deque)
  (ideque-reverse (%ideque-rest 'ideque-remove-back (%ideque-mirror 'ideque-remove-back deque))))

;;; `(ideque-add-front ideque obj)`: the ideque with `obj` before its elements.
(define (ideque-add-front deque item)
  (%checked-ideque 'ideque-add-front deque)
  (%ideque-balance (cons item (%ideque-front deque)) (%ideque-back deque)
                   (+ (%ideque-size deque) 1)))

;;; `(ideque-add-back ideque obj)`: the ideque with `obj` after its elements.
(define (ideque-add-back deque item)
  (%checked-ideque 'ideque-add-back deque)
  (%ideque-balance (%ideque-front deque) (cons item (%ideque-back deque))
                   (+ (%ideque-size deque) 1)))

;;; `(ideque-ref ideque k)`: the element at index `k`.
(define (ideque-ref deque index)
  (let ((last (- (%ideque-size (%checked-ideque 'ideque-ref deque)) 1)))
    (%check-index 'ideque-ref index 0 last)
    (let next ((rest (%ideque-front deque)) (skip index))
      (cond ((null? rest) (list-ref (%ideque-back deque) (- last index)))
            ((= skip 0) (car rest))
            (else (next (cdr rest) (- skip 1)))))))

(define (%ideque-part who select deque count)
  (let ((items (%ideque-elements who deque)))
    (%check-index who count 0 (%ideque-size deque))
    (%list->ideque (select items count))))

;;; `(ideque-take ideque k)`: an ideque of the first `k` elements.
(define (ideque-take deque count) (%ideque-part 'ideque-take take deque count))

;;; `(ideque-take-right ideque k)`: an ideque of the last `k` elements.
(define (ideque-take-right deque count) (%ideque-part 'ideque-take-right take-right deque count))

;;; `(ideque-drop ideque k)`: an ideque of all but the first `k` elements.
(define (ideque-drop deque count) (%ideque-part 'ideque-drop drop deque count))

;;; `(ideque-drop-right ideque k)`: an ideque of all but the last `k` elements.
(define (ideque-drop-right deque count) (%ideque-part 'ideque-drop-right drop-right deque count))

;;; `(ideque-split-at ideque k)`: two values, ideques of the first `k` elements and of the rest.
(define (ideque-split-at deque count)
  (let ((head (%ideque-part 'ideque-split-at take deque count)))
    (values head (ideque-drop deque count))))

(define (%ideque-lists who deques) (map (lambda (deque) (%ideque-elements who deque)) deques))

;;; `(ideque= same? ideque ...)`: whether they have one length, and elements that are `same?`.
(define (ideque= same? . deques) (apply list= same? (%ideque-lists 'ideque= deques)))

;;; `(ideque-append ideque ...)`: an ideque of all their elements in order.
(define (ideque-append . deques)
  (%list->ideque (concatenate (%ideque-lists 'ideque-append deques))))

;;; `(ideque-zip ideque1 ideque2 ...)`: an ideque of a list of the first elements, one of the second
;;; elements, and so on.
(define (ideque-zip deque . others)
  (%list->ideque (apply zip (%ideque-lists 'ideque-zip (cons deque others)))))

;;; `(ideque-any pred ideque)`: the first true result of `pred` on the elements, or `#f`.
(define (ideque-any test deque) (any test (%ideque-elements 'ideque-any deque)))

;;; `(ideque-every pred ideque)`: `#f` if `pred` fails on an element, and else its last result.
(define (ideque-every test deque) (every test (%ideque-elements 'ideque-every deque)))

;;; `(ideque-count pred ideque)`: how many elements satisfy `pred`.
(define (ideque-count counts? deque) (count counts? (%ideque-elements 'ideque-count deque)))

;;; `(ideque-for-each proc ideque)`: calls `proc` on the elements, from the front.
(define (ideque-for-each proc deque) (for-each proc (%ideque-elements 'ideque-for-each deque)))

;;; `(ideque-for-each-right proc ideque)`: calls `proc` on the elements, from the back.
(define (ideque-for-each-right proc deque)
  (for-each proc (%ideque-elements-backward 'ideque-for-each-right deque)))

;;; `(ideque-fold kons knil ideque)`: folds `(kons element result)` from the front.
(define (ideque-fold combine seed deque) (fold combine seed (%ideque-elements 'ideque-fold deque)))

;;; `(ideque-fold-right kons knil ideque)`: folds `(kons element result)` from the back.
(define (ideque-fold-right combine seed deque)
  (fold combine seed (%ideque-elements-backward 'ideque-fold-right deque)))

;; `(transform proc list)`, on an ideque.
(define (%ideque-through who transform proc deque)
  (%list->ideque (transform proc (%ideque-elements who deque))))

(define (%ideque-through-backward who transform proc deque)
  (ideque-reverse (%ideque-through who transform proc (%ideque-mirror who deque))))

(define (%ideque-divide who divide test deque)
  (let-values (((first second) (divide test (%ideque-elements who deque))))
    (values (%list->ideque first) (%list->ideque second))))

;;; `(ideque-map proc ideque)`: an ideque of the results of `proc` on the elements.
(define (ideque-map proc deque) (%ideque-through 'ideque-map map proc deque))

;;; `(ideque-filter-map proc ideque)`: like `ideque-map`, but keeps only the true results.
(define (ideque-filter-map proc deque) (%ideque-through 'ideque-filter-map filter-map proc deque))

;;; `(ideque-append-map proc ideque)`: an ideque of the elements of the lists that `proc` returns.
(define (ideque-append-map proc deque)
  (%list->ideque
   (%concatenate 'ideque-append-map
                 (append! (map proc (%ideque-elements 'ideque-append-map deque)) (list '())))))

;;; `(ideque-filter pred ideque)`: an ideque of the elements that satisfy `pred`.
(define (ideque-filter keep? deque) (%ideque-through 'ideque-filter filter keep? deque))

;;; `(ideque-remove pred ideque)`: an ideque of the elements that do not satisfy `pred`.
(define (ideque-remove drop? deque) (%ideque-through 'ideque-remove remove drop? deque))

;;; `(ideque-partition pred ideque)`: two values, ideques of the elements that satisfy `pred` and of
;;; the others.
(define (ideque-partition keep? deque) (%ideque-divide 'ideque-partition partition keep? deque))

(define (%ideque-find who wanted? deque optional-failure)
  (cond ((or (find-tail wanted? (%ideque-front (%checked-ideque who deque)))
             (find-tail wanted? (reverse (%ideque-back deque))))
         => car)
        (else (%call-failure who (%optional who optional-failure (lambda () #f))))))

;;; `(ideque-find pred ideque [failure])`: the first element that satisfies `pred`, or else the
;;; result of `failure` or `#f`.
(define (ideque-find wanted? deque . failure) (%ideque-find 'ideque-find wanted? deque failure))

;;; `(ideque-find-right pred ideque [failure])`: like `ideque-find`, from the back.
(define (ideque-find-right wanted? deque . failure)
  (%ideque-find 'ideque-find-right wanted? (%ideque-mirror 'ideque-find-right deque) failure))

;;; `(ideque-take-while pred ideque)`: the longest prefix whose elements satisfy `pred`.
(define (ideque-take-while keep? deque) (%ideque-through 'ideque-take-while take-while keep? deque))

;;; `(ideque-take-while-right pred ideque)`: the longest suffix whose elements satisfy `pred`.
(define (ideque-take-while-right keep? deque)
  (%ideque-through-backward 'ideque-take-while-right take-while keep? deque))

;;; `(ideque-drop-while pred ideque)`: the elements from the first that fails `pred` on.
(define (ideque-drop-while drop? deque) (%ideque-through 'ideque-drop-while drop-while drop? deque))

;;; `(ideque-drop-while-right pred ideque)`: the elements up to the last that fails `pred`.
(define (ideque-drop-while-right drop? deque)
  (%ideque-through-backward 'ideque-drop-while-right drop-while drop? deque))

;;; `(ideque-span pred ideque)`: two values, those of `ideque-take-while` and `ideque-drop-while`.
(define (ideque-span keep? deque) (%ideque-divide 'ideque-span span keep? deque))

;;; `(ideque-break pred ideque)`: two values, ideques of the elements before the first that
;;; satisfies `pred` and of the rest.
(define (ideque-break stop? deque) (%ideque-divide 'ideque-break break stop? deque))
