;; Pipelines of generators, and a generator that is a coroutine.
(import (scheme base) (scheme write) (srfi 158))

;; Twice the sum of the first `count` odd numbers, which is `count` squared.
(define (pipeline count)
  (generator-fold + 0 (gtake (gmap (lambda (n) (* 2 n)) (gfilter odd? (make-range-generator 0)))
                             count)))

;; How many numbers below `limit` are multiples of 2 or of 3.
(define (merged limit)
  (generator-count values
                   (gdelete-neighbor-dups (gmerge < (make-range-generator 0 limit 2)
                                                  (make-range-generator 0 limit 3)))))

(define (regrouped count)
  (vector-length (generator->vector (gflatten (ggroup (make-iota-generator count) 10)))))

(define (leaves depth)
  (make-coroutine-generator
   (lambda (yield)
     (let walk ((depth depth))
       (if (= depth 0) (yield 1) (begin (walk (- depth 1)) (walk (- depth 1))))))))

(define result
  (list (pipeline 3000000) (merged 3000000) (regrouped 1000000) (generator-fold + 0 (leaves 19))))

(display (if (equal? result '(18000000000000 2000000 1000000 524288)) "ok" result))
(newline)
