;; Overlapping copies, longer than the pieces in which they are made, agree with a copy from a twin.
(include "../numbers/checks.inc")

(define codes (do ((n 0 (+ n 1)) (all '() (cons (modulo (* n n) 251) all))) ((= n 1500) all)))

(define (overlaps-well? original copy copy!)
  (define (agrees? at start end)
    (let ((moved (copy original)) (expected (copy original)))
      (copy! moved at moved start end)
      (copy! expected at original start end)
      (and (equal? moved expected) (not (equal? moved original)))))
  (and (agrees? 1 0 1499) (agrees? 0 1 1500) (agrees? 600 100 1000) (agrees? 100 700 1500)))

(same
 ((overlaps-well? (list->vector codes) vector-copy vector-copy!) #t)
 ((overlaps-well? (apply bytevector codes) bytevector-copy bytevector-copy!) #t)
 ((overlaps-well? (list->string (map integer->char codes)) string-copy string-copy!) #t)
 ((vector-append #(1) #() #(2 3)) #(1 2 3)) ((bytevector-append #u8(1) #u8() #u8(2)) #u8(1 2))
 ((vector-copy #(1 2) 2) #()) ((vector->list #(1 2 3) 1 2) (2))
 ((let ((v (vector 1 2 3))) (vector-fill! v 0 1) v) #(1 0 0)))

(fails
 ((vector-copy #(1 2) 3) "vector-copy: the start must be from 0 to 2")
 ((bytevector-copy #u8(1 2) 2 1) "bytevector-copy: the end must be from 2 to 2")
 ((vector-copy! (vector 1 2) 1 #(1 2)) "vector-copy!: there is room for 1 from index 1")
 ((string-copy! (string) 1 "") "string-copy!: the destination index must be from 0 to 0")
 ((bytevector 256) "bytevector: expected an exact integer from 0 to 255")
 ((vector-append #(1) '(2)) "vector-append: expected a vector"))
; skip: stress
