; skip: debug
; exit: 65
; stderr: endless-transformer.scm:5:1: error[SX07]: the transformer of `stuck` does not end
(define-syntax stuck (lambda (form) (let loop () (loop))))
(stuck)
