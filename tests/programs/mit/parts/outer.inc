(define seen (list (current-load-pathname)))
(with-working-directory-pathname (directory-namestring (current-load-pathname))
  (lambda () (load "inner.inc")))
