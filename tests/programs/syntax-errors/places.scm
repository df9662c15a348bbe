(if #t (define x 1))
(map and '(1))
(else 1)
,x
(if #t  (import (scheme base)))
(define (f) (define y 1))
(when #t (define z 1))
(set! if 1)
#0=(list #0#)
; exit: 65
; stderr: 1:8: error[SX02]: `define` cannot stand
; stderr: 2:6: error[SX02]: `and` is a keyword
; stderr: 3:1: error[SX02]: `else`
; stderr: 4:1: error[SX02]: `unquote`
; stderr: 5:9: error[SX02]: `import`
; stderr: 6:13: error[SX04]: this body ends with a definition
; stderr: 7:10: error[SX04]
; stderr: 8:7: error[SX05]: `if` is a keyword
; stderr: 9:10: error[SX06]
