; Procedural macros work across loaded files and in `eval`, with the helpers of earlier files.
(load "loaded.inc")
(define-syntax shout (lambda (form) (syntax-case form () ((_ x) (loud (syntax->datum #'x))))))
(write (list (shout hey) (double 4)))
(eval '(define-macro (thrice x) `(list ,x ,x ,(loud 'three))))
(write (thrice 1))
(write (eval '(let-syntax ((two (identifier-syntax 2))) (+ two two)) (environment '(rnrs))))
(newline)
