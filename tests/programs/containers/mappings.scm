; SRFI 146: mappings with ordered keys.
(import (scheme base) (scheme write) (srfi 1) (srfi 95) (scheme comparator) (scheme mapping))
(include "../r7rs/examples.inc" "mapping-examples.inc")

(variants
 (mapping-range= mapping-range=! sample 2) gives (((2 . b)))
 (mapping-range< mapping-range<! sample 2) gives (((1 . a)))
 (mapping-range> mapping-range>! sample 2) gives (((3 . c)))
 (mapping-range<= mapping-range<=! sample 2) gives (((1 . a) (2 . b)))
 (mapping-range>= mapping-range>=! sample 2.5) gives (((3 . c)))
 (mapping-split mapping-split! other 4) gives (((3 . x)) ((3 . x) (4 . y)) ((4 . y)) ((4 . y)) ())
 (mapping-catenate mapping-catenate! real-comparator (table) 1 'a other)
 gives (((1 . a) (3 . x) (4 . y)))
 (mapping-map/monotone mapping-map/monotone! (lambda (key value) (values (* 2 key) value))
                       real-comparator other)
 gives (((6 . x) (8 . y))))

;; The most comparisons that it takes to find a key in what `(build comparator)` returns.
(define (deepest build)
  (let* ((steps 0)
         (table (build (make-comparator #t = (lambda (a b) (set! steps (+ steps 1)) (< a b)) #f))))
    (mapping-fold (lambda (key value most)
                    (set! steps 0)
                    (mapping-ref table key)
                    (max steps most))
                  0
                  table)))
(define (counting comparator start count step)
  (alist->mapping/ordered comparator (map list (iota count start step))))

(examples
 (mapping-keys (mapping/ordered default-comparator 1 1 2 2)) => (1 2)
 (mapping-keys (mapping-unfold/ordered positive? (lambda (n) (values n n)) (lambda (n) (+ n 1)) -1
                                       real-comparator))
 => (-1 0)
 (mapping-keys (alist->mapping/ordered! other '((5 . z)))) => (3 4 5)
 (mapping-keys (table "b" 1 'a 2 0 3 "a" 4)) => ("a" "b" a 0)
 (list (mapping-min-key sample) (mapping-max-key sample)) => (1 3)
 (list (mapping-min-value sample) (mapping-max-value sample)) => (a c)
 (list (outcome mapping-min-entry sample) (outcome mapping-max-entry sample)) => ((1 a) (3 c))
 (outcome mapping-pop other) => (((4 . y)) 3 x)
 (map (lambda (key) (mapping-key-predecessor sample key list)) '(1 2 2.5 9)) => (() 1 2 3)
 (map (lambda (key) (mapping-key-successor sample key list)) '(0 1 2.5 3)) => (1 2 3 ())
 (mapping-fold/reverse (lambda (key value keys) (cons key keys)) '() sample) => (1 2 3)
 (mapping-keys (mapping-catenate! sample 4 'd (table))) => (1 2 3 4)
 (orders (lambda (a b) (<? mapping-comparator a b)) sample other) => (#t #f #f)
 (agrees-with-model? real-comparator) => #t

 ;; A side has at most 3/4 of a node's weight, so 100 keys are at most 14 deep.
 (map (lambda (build) (<= (deepest build) 14))
      (list (lambda (order) (counting order 0 100 1))
            (lambda (order) (counting order 0 100 -1))
            (lambda (order) (mapping-delete-all (counting order 0 100 1) (iota 60)))
            (lambda (order)
              (fold (lambda (key table) (mapping-catenate order table key key (mapping order)))
                    (mapping order)
                    (iota 100)))))
 => (#t #t #t #t))

(misuses (mapping (make-comparator #t eq? #f #f)) (mapping default-comparator 1) (mapping-ref 1 1)
         (mapping-set! 1 1 1) (mapping-min-key (table)) (mapping-range< 1 1)
         (mapping-union sample 1)
         (mapping-catenate default-comparator sample 0 0 other)
         (alist->mapping real-comparator '(1)))
