; An uncaught condition shows who raised it, its message and irritants, and its other fields.
; exit: 70
; stderr: reserve: no room "aisle" 2 [&too-big size: 9]
(import (rnrs))
(define-condition-type &too-big &error make-too-big too-big? (size too-big-size))
(raise (condition (make-error)
                  (make-too-big 9)
                  (make-who-condition 'reserve)
                  (make-message-condition "no room")
                  (make-irritants-condition '("aisle" 2))))
