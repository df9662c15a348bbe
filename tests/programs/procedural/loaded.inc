(define (loud symbol) (string-upcase (symbol->string symbol)))
(define-syntax double (lambda (form) (syntax-case form () ((_ x) #'(* 2 x)))))
