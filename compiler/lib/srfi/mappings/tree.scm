;; Persistent weight-balanced search trees, which hold the entries of SRFI 146's mappings.
;;
;; The empty tree is #f. A tree's weight is its size plus one, and neither side of a node weighs
;; more than three times the other. Hirai and Yamamoto, in "Balancing weight-balanced trees", prove
;; that the rotations here keep that so. `compare` is a comparator's three-way comparison.

(define-record-type %tree
  (%make-tree key value left right size)
  %tree?
  (key %tree-key)
  (value %tree-value)
  (left %tree-left)
  (right %tree-right)
  (size %tree-count))

(define (%tree-size tree) (if tree (%tree-count tree) 0))

(define (%tree-node key value left right)
  (%make-tree key value left right (+ (%tree-size left) (%tree-size right) 1)))

;; A node with the key and value of `entry`.
(define (%tree-between entry left right)
  (%tree-node (%tree-key entry) (%tree-value entry) left right))

(define (%outweighs? size other-size) (> size (+ (* 3 other-size) 2)))

;; Whether one rotation will do, by the sides of the heavy child.
(define (%single-rotation? inner outer) (<= (%tree-size inner) (* 2 (%tree-size outer))))

;; Like `%tree-between`, for sides that one insertion or deletion may have put out of balance.
(define (%tree-balance entry left right)
  (let ((left-size (%tree-size left)) (right-size (%tree-size right)))
    (cond ((%outweighs? right-size left-size) (%rotate-left entry left right))
          ((%outweighs? left-size right-size) (%rotate-right entry left right))
          (else (%make-tree (%tree-key entry) (%tree-value entry) left right
                            (+ left-size right-size 1))))))

(define (%rotate-left entry left right)
  (let ((inner (%tree-left right)) (outer (%tree-right right)))
    (if (%single-rotation? inner outer)
        (%tree-between right (%tree-between entry left inner) outer)
        (%tree-between inner
                       (%tree-between entry left (%tree-left inner))
                       (%tree-between right (%tree-right inner) outer)))))

(define (%rotate-right entry left right)
  (let ((inner (%tree-right left)) (outer (%tree-left left)))
    (if (%single-rotation? inner outer)
        (%tree-between left outer (%tree-between entry inner right))
        (%tree-between inner
                       (%tree-between left outer (%tree-left inner))
                       (%tree-between entry (%tree-right inner) right)))))

;; Like `%tree-between`, for sides of any sizes.
(define (%tree-join entry left right)
  (cond ((%outweighs? (%tree-size right) (%tree-size left))
         (%tree-balance right (%tree-join entry left (%tree-left right)) (%tree-right right)))
        ((%outweighs? (%tree-size left) (%tree-size right))
         (%tree-balance left (%tree-left left) (%tree-join entry (%tree-right left) right)))
        (else (%tree-between entry left right))))

;; The node at the end of the path that `side` takes, in a tree that is not empty.
(define (%tree-outermost side tree)
  (let ((child (side tree)))
    (if child (%tree-outermost side child) tree)))

(define (%tree-without-least tree)
  (if (%tree-left tree)
      (%tree-balance tree (%tree-without-least (%tree-left tree)) (%tree-right tree))
      (%tree-right tree)))

;; Every key of `left` comes before every key of `right`.
(define (%tree-append left right)
  (if (and left right)
      (%tree-join (%tree-outermost %tree-left right) left (%tree-without-least right))
      (or left right)))

(define (%tree-lookup compare tree key)
  (let descend ((tree tree))
    (and tree
         (let ((order (compare key (%tree-key tree))))
           (cond ((< order 0) (descend (%tree-left tree)))
                 ((> order 0) (descend (%tree-right tree)))
                 (else tree))))))

(define (%tree-insert compare tree key value)
  (if tree
      (let ((order (compare key (%tree-key tree)))
            (left (%tree-left tree))
            (right (%tree-right tree)))
        (cond ((< order 0) (%tree-balance tree (%tree-insert compare left key value) right))
              ((> order 0) (%tree-balance tree left (%tree-insert compare right key value)))
              (else (%make-tree key value left right (%tree-count tree)))))
      (%make-tree key value #f #f 1)))

(define (%tree-delete compare tree key)
  (and tree
       (let ((order (compare key (%tree-key tree)))
             (left (%tree-left tree))
             (right (%tree-right tree)))
         (cond ((< order 0) (%tree-balance tree (%tree-delete compare left key) right))
               ((> order 0) (%tree-balance tree left (%tree-delete compare right key)))
               (else (%tree-append left right))))))

;; The entries whose keys satisfy `keep?`, which holds for all keys below some point.
(define (%tree-prefix keep? tree)
  (and tree
       (if (keep? (%tree-key tree))
           (%tree-join tree (%tree-left tree) (%tree-prefix keep? (%tree-right tree)))
           (%tree-prefix keep? (%tree-left tree)))))

;; The entries whose keys satisfy `keep?`, which holds for all keys above some point.
(define (%tree-suffix keep? tree)
  (and tree
       (if (keep? (%tree-key tree))
           (%tree-join tree (%tree-suffix keep? (%tree-left tree)) (%tree-right tree))
           (%tree-suffix keep? (%tree-right tree)))))

(define (%tree-filter keep? tree)
  (and tree
       (let* ((left (%tree-filter keep? (%tree-left tree)))
              (kept? (keep? (%tree-key tree) (%tree-value tree)))
              (right (%tree-filter keep? (%tree-right tree))))
         (if kept? (%tree-join tree left right) (%tree-append left right)))))

;; Folds `(combine key value result)` from the side `first` to the side `last`.
(define (%tree-fold first last combine seed tree)
  (let visit ((tree tree) (result seed))
    (if tree
        (let ((result (visit (first tree) result)))
          (visit (last tree) (combine (%tree-key tree) (%tree-value tree) result)))
        result)))

;; The first node that satisfies `(wanted? key value)`, or #f.
(define (%tree-find wanted? tree)
  (and tree
       (or (%tree-find wanted? (%tree-left tree))
           (if (wanted? (%tree-key tree) (%tree-value tree))
               tree
               (%tree-find wanted? (%tree-right tree))))))
