; Pathnames, the working directory, and environments.
(include "../r7rs/examples.inc")
(load-option 'format)

(define start (working-directory-pathname))
(define here (the-environment))
(with-working-directory-pathname (directory-namestring "tests/programs/mit/files.scm")
  (lambda () (load "parts/outer.inc")))
(environment-define here 'made 1)
(environment-assign! here 'made 2)

(examples
 (map (lambda (path) (string-tail path (string-length start))) seen)
 => ("tests/programs/mit/parts/outer.inc" "tests/programs/mit/parts/" "tests/programs/mit/parts/inner.inc")
 (list (equal? start (pwd)) (path-absolute? (current-load-pathname))) => (#t #t)
 (map pathname-name '("a.b/c.d.scm" "a/")) => ("c.d" #f)
 (map pathname-type '("a.b/c.scm" "a.b/c")) => ("scm" #f)
 (list (pathname-new-type "a.scm" "bin") (pathname-default-type "a" "scm") (pathname-default-type "a.b" "c"))
 => ("a.bin" "a.scm" "a.b")
 (map (lambda (path) (->namestring (pathname-as-directory path))) '("a/b" "a/")) => ("a/b/" "a/")
 (map (lambda (path) (merge-pathnames path "/a/b.scm")) '("x" "y/" "/z.ss")) => ("/a/x.scm" "/a/y/b.scm" "/z.ss")
 (list (environment-lookup here 'made) (environment-bound? here 'made) (environment-bound? here 'other))
 => (2 #t #f))
