; A run-time error keeps its place through a procedural macro.
; exit: 70
; stderr: places.scm:7:11
(define-macro (twice . body) `(begin ,@body ,@body))
(define-syntax wrapped (lambda (form) (syntax-case form () ((_ e) #'(let () e)))))
(wrapped
 (twice 1 (vector-ref (vector) 0)))
