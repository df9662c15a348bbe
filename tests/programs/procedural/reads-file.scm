(define-macro (contents path) (list 'quote (and (file-exists? path) (call-with-input-file path read))))
(write (list (car (contents "loaded.inc")) (contents "no such file")))
(newline)
