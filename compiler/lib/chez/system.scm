;; Chez Scheme's procedures for ports, files, clocks and the top level.

;;; `(with-input-from-string string thunk)`: calls `thunk` with `string` as the current input.
(define (with-input-from-string text thunk)
  (%checked-string-length 'with-input-from-string text)
  (%check-procedure 'with-input-from-string thunk)
  (%with-current-port 0 (open-input-string text) thunk))

;;; `(get-output-string port)`: what has been written to a string port, which is then empty again.
(define (%chez:get-output-string port) (%take-output! port #t))

;;; `(print-graph)`: a parameter. While it is true, the `write` of `(chezscheme)` labels all that is
;;; shared, and not only cycles.
(define print-graph (make-parameter #f))

;;; `(write obj [port])`: writes `obj` so that `read` could read it, as `print-graph` says.
(define %chez:write
  (case-lambda
    ((object) (%chez:write object (current-output-port)))
    ((object port) (if (print-graph) (write-shared object port) (write object port)))))

;;; `(fresh-line [port])`: starts a new line, unless the port is at the start of one.
(define (fresh-line . optional-port)
  (let ((port (%optional 'fresh-line optional-port (current-output-port))))
    (%check-text-sink 'fresh-line port)
    (when (%mid-line? port) (newline port))))

;;; `(console-input-port)`: the standard input, whatever the current port is.
(define (console-input-port) (%with-console 0))

;;; `(console-output-port)`: the standard output, whatever the current port is.
(define (console-output-port) (%with-console 1))

;;; `(console-error-port)`: the standard error stream, whatever the current port is.
(define (console-error-port) (%with-console 2))

(define (%with-console key)
  (let ((bindings (%parameter-bindings)))
    (%parameter-bindings '())
    (let ((port (%current-port key)))
      (%parameter-bindings bindings)
      port)))

;;; `(current-directory [path])`: the working directory. With `path`, changes it.
(define %chez:current-directory
  (case-lambda
    (() (current-directory))
    ((path) (set-current-directory! path))))

;;; `(directory-list path)`: the names of all that is in a directory.
(define (directory-list path) (directory-files path #t))

;; Whether there is such a file, and it passes `test`.
(define (%file-is? who test path follow?)
  (unless (string? path) (%expected who "a file name" path))
  (guard (raised ((file-error? raised) #f))
    (test (file-info path follow?))))

;;; `(file-directory? path [follow?])`: whether `path` names a directory.
(define (file-directory? path . follow?)
  (%file-is? 'file-directory? file-info-directory? path (%optional 'file-directory? follow? #t)))

;;; `(file-regular? path [follow?])`: whether `path` names an ordinary file.
(define (file-regular? path . follow?)
  (%file-is? 'file-regular? file-info-regular? path (%optional 'file-regular? follow? #t)))

;;; `(file-symbolic-link? path)`: whether `path` names a symbolic link.
(define (file-symbolic-link? path) (%file-is? 'file-symbolic-link? file-info-symlink? path #f))

(define (%deleted? who delete path must?)
  (guard (raised ((and (file-error? raised) (not (%optional who must? #f))) #f))
    (delete path)
    #t))

;;; `(delete-file path [must?])`: removes the file, and tells whether it could. With `must?`, a
;;; failure is an error.
(define (%chez:delete-file path . must?) (%deleted? 'delete-file delete-file path must?))

;;; `(delete-directory path [must?])`: like `delete-file`, for an empty directory.
(define (%chez:delete-directory path . must?)
  (%deleted? 'delete-directory delete-directory path must?))

;;; `(directory-separator)`: `#\/`.
(define (directory-separator) #\/)

;;; `(directory-separator? char)`: whether `char` is `#\/`.
(define (directory-separator? character)
  (%check-char 'directory-separator? character)
  (char=? character #\/))

;; The index at which the last name in `path` starts.
(define (%last-name-start who path)
  (%checked-string-length who path)
  (+ (or (string-index-right path #\/) -1) 1))

;; The index of the dot before the extension, or else the length.
(define (%extension-dot who path)
  (let ((start (%last-name-start who path)))
    (or (and (not (member (string-drop path start) '("." "..")))
             (string-index-right path #\. start))
        (string-length path))))

;;; `(path-absolute? path)`: whether `path` starts at the root or at a home directory.
(define (path-absolute? path)
  (and (positive? (%checked-string-length 'path-absolute? path))
       (memv (string-ref path 0) '(#\/ #\~))
       #t))

;;; `(path-last path)`: what follows the last slash.
(define (path-last path) (string-drop path (%last-name-start 'path-last path)))

;;; `(path-parent path)`: the directory that `path` is in, or `""`.
(define (path-parent path)
  (let ((start (%last-name-start 'path-parent path)))
    (string-take path (if (> start 1) (- start 1) start))))

;;; `(path-root path)`: `path` without its extension.
(define (path-root path) (string-take path (%extension-dot 'path-root path)))

;;; `(path-extension path)`: what follows the last dot of the last name, or `""`.
(define (path-extension path)
  (string-drop path (min (+ (%extension-dot 'path-extension path) 1) (string-length path))))

;;; `(path-first path)`: the first directory of `path`, or `""`.
(define (path-first path)
  (%checked-string-length 'path-first path)
  (let ((slash (string-index path #\/)))
    (if slash (string-take path (max slash 1)) "")))

;;; `(path-rest path)`: what follows the first directory of `path`.
(define (path-rest path)
  (%checked-string-length 'path-rest path)
  (string-drop path (+ (or (string-index path #\/) -1) 1)))

;;; `(command-line-arguments)`: the arguments of the program, without its name.
(define (command-line-arguments) (cdr (command-line)))

;;; `(cpu-time)`: the milliseconds of processor time that the process has used.
(define (cpu-time) (quotient (%clock 'process) 1000000))

;;; `(date-and-time [date])`: the date, by default today's, in the form `"Thu Dec 24 10:07:53
;;; 2026"`.
(define (date-and-time . optional-date)
  (date->string (%optional 'date-and-time optional-date (current-date)) "~a ~b ~e ~H:~M:~S ~Y"))

;;; `(scheme-version-number)`: 10, 0 and 0, the version of Chez Scheme that `(chezscheme)` follows.
(define (scheme-version-number) (values 10 0 0))

;;; `(machine-type)`: `pb`, Chez Scheme's name for a machine that runs portable bytecode.
(define (machine-type) 'pb)

;;; `(threaded?)`: `#f`, as there are no threads.
(define (threaded?) #f)

(define (%evaluate-for who form name optional-environment)
  (unless (symbol? name) (%expected who "a symbol" name))
  (eval form (%optional who optional-environment %interaction-environment)))

;;; `(top-level-value symbol [environment])`: the value of the top-level variable of that name.
(define (top-level-value name . environment) (%evaluate-for 'top-level-value name name environment))

;;; `(top-level-bound? symbol [environment])`: whether a top-level variable of that name has a
;;; value.
(define (top-level-bound? name . environment)
  (guard (raised ((or (undefined-violation? raised) (syntax-violation? raised)) #f))
    (%evaluate-for 'top-level-bound? name name environment)
    #t))

;;; `(define-top-level-value symbol obj [environment])`: defines a top-level variable of that name.
(define (define-top-level-value name value . environment)
  (%evaluate-for 'define-top-level-value `(define ,name ',value) name environment))

;;; `(scheme-environment)`: the environment of `(chezscheme)`.
(define (scheme-environment) (%make-environment '((chezscheme))))

;;; `(environment? obj)`: whether `obj` is an environment for `eval`.
(define (environment? object) (%environment? object))
