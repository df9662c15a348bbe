;; Loops over the indices from `start` up to, but without, `end`, for vectors and strings alike.

(define (%for-each-index start end visit)
  (do ((index start (+ index 1))) ((>= index end))
    (visit index)))

(define (%first-index start end wanted?)
  (let next ((index start))
    (and (< index end) (if (wanted? index) index (next (+ index 1))))))

(define (%last-index start end wanted?)
  (let next ((index (- end 1)))
    (and (>= index start) (if (wanted? index) index (next (- index 1))))))

(define (%count-indices start end counts?)
  (do ((index start (+ index 1)) (total 0 (if (counts? index) (+ total 1) total)))
      ((>= index end) total)))

;; The last call of `test` is a tail call, here and in `%every-index`.
(define (%any-index start end test)
  (let next ((index start))
    (cond ((>= index end) #f)
          ((= (+ index 1) end) (test index))
          (else (or (test index) (next (+ index 1)))))))

(define (%every-index start end test)
  (let next ((index start))
    (cond ((>= index end) #t)
          ((= (+ index 1) end) (test index))
          (else (and (test index) (next (+ index 1)))))))
