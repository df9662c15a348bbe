;; Persistent mappings: ordered ones keyed by integers and strings, and hashed ones.
(import (scheme base) (scheme write) (srfi 128) (srfi 146) (srfi 146 hash))

(define comparator (make-default-comparator))

;; Counts each of `distinct` keys four times, deletes every other one, and sums what is left. The
;; variants with `!` let a system whose mappings are mutable do without copying them.
(define (tally empty update! delete! ref distinct key)
  (let* ((counted (do ((i 0 (+ i 1))
                       (table empty (update! table (key (modulo (* i 7919) distinct))
                                             (lambda (n) (+ n 1)) 0)))
                      ((= i (* 4 distinct)) table)))
         (thinned (do ((i 0 (+ i 2)) (table counted (delete! table (key i))))
                      ((= i distinct) table))))
    (do ((i 0 (+ i 1)) (total 0 (+ total (ref thinned (key i) 0))))
        ((= i distinct) total))))

(define (tally-in-order distinct key)
  (tally (mapping comparator) mapping-update!/default mapping-delete! mapping-ref/default
         distinct key))

;; Many versions of one small mapping, each of which stays as it was.
(define (versions count)
  (let ((base (mapping-unfold (lambda (i) (= i 100)) (lambda (i) (values i 1)) (lambda (i) (+ i 1))
                              0 comparator)))
    (do ((i 0 (+ i 1))
         (total 0 (+ total (mapping-size (mapping-range>= (mapping-set base (+ 100 i) 1) 99)))))
        ((= i count) total))))

(define result
  (+ (tally-in-order 40000 (lambda (i) (* i 3)))
     (tally-in-order 10000 number->string)
     (tally (hashmap comparator) hashmap-update!/default hashmap-delete! hashmap-ref/default
            40000 (lambda (i) (* i 3)))
     (versions 5000)))

(display (if (equal? result 190000) "ok" result))
(newline)
