; run: --max-heap 64M
; skip: stress
; skip: debug
; One 1.6 MB vector is live at a time: a frame that has returned holds nothing.
(define (work i)
  (let ((scratch (make-vector 200000 i)))
    (guard (e (#t 0))
      (if (odd? i) (raise 'odd)))
    (vector-ref scratch 0)))
(write (apply + (map work (iota 1000))))
(newline)
