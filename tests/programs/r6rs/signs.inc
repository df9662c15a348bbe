;; What `divide` gives for each pair of signs.
(define (signs divide x y)
  (list (divide x y) (divide x (- y)) (divide (- x) y) (divide (- x) (- y))))
