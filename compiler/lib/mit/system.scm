;; MIT Scheme's pathnames, which are plain strings here, and its environments.

(define (%checked-pathname who path)
  (if (string? path) path (%expected who "a file name" path)))

;;; `(->namestring pathname)`: the string that `pathname` is.
(define (->namestring path) (%checked-pathname '->namestring path))

;;; `(directory-namestring pathname)`: all up to the last slash, and that too.
(define (directory-namestring path)
  (string-take path (%last-name-start 'directory-namestring path)))

;;; `(pathname-name pathname)`: the name of the file, without directory and extension, or `#f`.
(define (pathname-name path)
  (let ((name (substring path (%last-name-start 'pathname-name path)
                         (%extension-dot 'pathname-name path))))
    (and (not (string-null? name)) name)))

;;; `(pathname-type pathname)`: the extension, or `#f`.
(define (pathname-type path)
  (let ((extension (path-extension (%checked-pathname 'pathname-type path))))
    (and (not (string-null? extension)) extension)))

;;; `(pathname-new-type pathname extension)`: `pathname` with that extension, or for `#f` with none.
(define (pathname-new-type path extension)
  (let ((root (path-root (%checked-pathname 'pathname-new-type path))))
    (if extension (string-append root "." extension) root)))

;;; `(pathname-default-type pathname extension)`: `pathname`, with that extension if it has none.
(define (pathname-default-type path extension)
  (if (pathname-type path) path (pathname-new-type path extension)))

;;; `(pathname-as-directory pathname)`: `pathname`, ending in a slash.
(define (pathname-as-directory path)
  (if (string-null? (path-last (%checked-pathname 'pathname-as-directory path)))
      path
      (string-append path "/")))

;;; `(working-directory-pathname)`: the working directory, ending in a slash.
(define (working-directory-pathname) (pathname-as-directory (current-directory)))

;;; `(merge-pathnames pathname [defaults])`: `pathname`, with what it lacks of a directory, a name
;;; and an extension taken from `defaults`, or from the working directory.
(define (merge-pathnames path . optional-defaults)
  (let* ((defaults (or (%optional 'merge-pathnames optional-defaults #f)
                       (working-directory-pathname)))
         (placed (if (path-absolute? (%checked-pathname 'merge-pathnames path))
                     path
                     (string-append (directory-namestring defaults) path))))
    (if (string-null? (path-last placed))
        (string-append placed (path-last defaults))
        (pathname-default-type placed (pathname-type defaults)))))

;;; `(current-load-pathname)`: the absolute name of the file that is being loaded, or else of the
;;; program.
(define (current-load-pathname)
  (let ((binding (%find-binding %loaded-path)))
    (merge-pathnames (if binding (cdr binding) (car (command-line))))))

;;; `(with-working-directory-pathname pathname thunk)`: calls `thunk`, with that as the working
;;; directory for as long as control is in it.
(define (with-working-directory-pathname path thunk)
  (%checked-pathname 'with-working-directory-pathname path)
  (%check-procedure 'with-working-directory-pathname thunk)
  (%with-parameters (list (cons %loaded-path (current-load-pathname)))
                    (lambda ()
                      (%with-settings (list %chez:current-directory) (list (merge-pathnames path))
                                      thunk))))

;;; `(load-option name)`: does nothing, as all that is bundled is loaded on demand.
(define (load-option name)
  (unless (symbol? name) (%expected 'load-option "a symbol" name)))

;;; `(environment-bound? environment symbol)`: whether it has a variable of that name with a value.
(define (environment-bound? environment name) (top-level-bound? name environment))

;;; `(environment-lookup environment symbol)`: the value of that variable.
(define (environment-lookup environment name)
  (%evaluate-for 'environment-lookup name name (list environment)))

;;; `(environment-define environment symbol obj)`: defines that variable.
(define (environment-define environment name value)
  (%evaluate-for 'environment-define `(define ,name ',value) name (list environment)))

;;; `(environment-assign! environment symbol obj)`: assigns that variable.
(define (environment-assign! environment name value)
  (%evaluate-for 'environment-assign! `(set! ,name ',value) name (list environment)))
