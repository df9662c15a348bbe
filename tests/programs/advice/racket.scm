#lang racket
(require racket/list)
(define (f #:scale [k 1] #:shift [d 0]) (+ k d))
; exit: 65
; stderr: :2:2: error[IN07]: this seems to be a program for Racket, as it has `require`
