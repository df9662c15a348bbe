;; A loop that has been specialised for floats still gives exact and complex results, survives a
;; collection with raw floats in its frame, and can be entered again through a continuation.
; skip: stress
(define (sum-scaled items factor)
  (do ((rest items (cdr rest)) (sum 0 (+ sum (* factor (car rest)))))
      ((null? rest) sum)))
(define halves (make-list 4000 0.5))
(define (tail-of item) (append halves (list item)))

(write-line (sum-scaled halves 2))
(write-line (sum-scaled (iota 101) 2))
(write-line (sum-scaled '(1/3 1/6) 2))
(write-line (= 4000+2i (sum-scaled (tail-of +i) 2)))
(write-line (sum-scaled (tail-of 1e300) 1e300))
(write-line (guard (problem (#t (error-object-irritants problem))) (sum-scaled (tail-of 'x) 2)))
(write-line (sum-scaled halves 0.25))

(define (sum-of-roots items)
  (do ((rest items (cdr rest)) (sum 0.0 (+ sum (sqrt (* 8.0 (car rest))))))
      ((null? rest) sum)))
(write-line (= 8000+2i (sum-of-roots (tail-of -0.5))))

(define (walk steps visit)
  (do ((i 0 (+ i 1)) (x 0.0 (+ x 0.25)) (y 1.0 (+ y x)))
      ((= i steps) (list x y))
    (visit i)))
(write-line (walk 4001 (lambda (i) (make-vector 1000 i))))

(define again #f)
(define rounds 0)
(write-line (walk 4001 (lambda (i) (when (= i 3000) (call/cc (lambda (k) (set! again k)))))))
(set! rounds (+ rounds 1))
(when (< rounds 2) (again #f))
