; Each form sees what the forms before it have loaded, in loaded files too.
(define (show x) (write x) (newline))
(load "nested/outer.inc")
(show (list (thrice 2) (unless* #f 'ran)))
; A loaded import adds to the names that were there.
(show (list (from-library) (iota 2)))
; The value of `load` is that of the file's last form.
(show (load "nested/outer.inc"))
