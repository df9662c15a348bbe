(include "../numbers/checks.inc")

(define (data text)
  (let ((port (open-input-string text)))
    (do ((datum (read port) (read port)) (all '() (cons datum all)))
        ((eof-object? datum) (reverse all)))))

(same
 ((data "") ()) ((data " ; only a comment") ()) ((data "#;a #; #;b c") ())
 ((data "a(b . c)[d]#(1)#u8(2)") (a (b . c) (d) #(1) #u8(2)))
 ((data "'a `(,b ,@c)") ((quote a) (quasiquote ((unquote b) (unquote-splicing c)))))
 ((data "(a . #;b c #;d) (a #|x #|y|# |# . (b))") ((a . c) (a b)))
 ((data "A #!fold-case B C #!no-fold-case D") (A b c D))
  ((data "\"a\r\nb\rc\\r\"") ("a\nb\nc\r"))
 ((data "#x-ff 1/2 #e1.5 1e400 +i") (-255 1/2 3/2 +inf.0 +i))
 ((let ((datum (car (data "#0=(a #1=#(#0# #1#) '#0# . #0#)"))))
    (map eq?
         (list datum datum datum (cadr datum))
         (list (cdddr datum) (vector-ref (cadr datum) 0) (cadr (caddr datum))
               (vector-ref (cadr datum) 1))))
  (#t #t #t #t))
 ((map string-length (data (string-append "\"" (make-string 5000 #\λ) "\" \"\""))) (5000 0))
 ((guard (e ((read-error? e) 'read-error)) (data "(")) read-error))

(fails
 ((data "\n\n(a") "read: the input ends inside a datum, on line 3")
 ((data "a\n)") "read: a closing bracket has nothing to close, on line 2")
 ((data "(a]") "read: the closing bracket is not of the same kind")
 ((data "(. a)") "read: a dot belongs") ((data "#(a . b)") "read: a dot belongs")
 ((data "(a . b c)") "read: exactly one datum") ((data "(a .)") "read: exactly one datum")
 ((data "(')") "read: a datum is missing") ((data "#u8(256)") "read: a bytevector holds only")
 ((data "#0=a #0#") "read: `#0#` has no `#0=`") ((data "#0=#1=#0#") "read: `#0=` labels nothing")
 ((data "\"a") "read: this string is never closed"))
