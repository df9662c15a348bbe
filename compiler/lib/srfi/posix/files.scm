;; SRFI 170: opening files, and temporary ones.

;;; `binary-input`: for `open-file`, a binary input port.
(define binary-input 'binary-input)

;;; `textual-input`: for `open-file`, a textual input port.
(define textual-input 'textual-input)

;;; `binary-output`: for `open-file`, a binary output port.
(define binary-output 'binary-output)

;;; `textual-output`: for `open-file`, a textual output port.
(define textual-output 'textual-output)

;;; `binary-input/output`: for `open-file`, a binary port that goes both ways.
(define binary-input/output 'binary-input/output)

;;; `buffer-none`: for `open-file`, output is passed on at once.
(define buffer-none 'none)

;;; `buffer-line`: for `open-file`, output is passed on when a line ends.
(define buffer-line 'line)

;;; `buffer-block`: for `open-file`, output is passed on when the buffer is full.
(define buffer-block 'block)

;;; `open/append`: for `open-file`, each write goes to the end.
(define open/append 1)

;;; `open/create`: for `open-file`, a missing file is made.
(define open/create 2)

;;; `open/exclusive`: for `open-file` with `open/create`, the file must be missing.
(define open/exclusive 4)

;;; `open/nofollow`: for `open-file`, the name must not be a symbolic link.
(define open/nofollow 8)

;;; `open/truncate`: for `open-file`, the file is emptied.
(define open/truncate 16)

;;; `(open-file path port-type flags [permission-bits [buffer-mode]])`: a port on the file. `flags`
;;; is a sum of `open/create` and its kin. A new file gets `#o666` less the umask by default.
(define open-file
  (case-lambda
    ((path type flags) (open-file path type flags #o666 buffer-block))
    ((path type flags bits) (open-file path type flags bits buffer-block))
    ((path type flags bits mode) (%join-sides (%posix-open 'open-file path type flags bits mode)))))

;;; `(fd->port fd port-type [buffer-mode])`: a port on what the file descriptor is open on.
(define (fd->port descriptor type . mode)
  (%check-count 'fd->port descriptor)
  (if (memq type (case descriptor
                   ((0) '(binary-input textual-input))
                   ((1 2) '(binary-output textual-output))
                   (else '())))
      (%maybe-transcoded (%standard-port descriptor)
                         (and (memq type '(textual-input textual-output)) (native-transcoder)))
      (%join-sides (%posix-open 'fd->port
                                (string-append "/dev/fd/" (number->string descriptor))
                                type
                                (if (memq type '(binary-output textual-output)) open/append 0)
                                0
                                (%optional 'fd->port mode buffer-block)))))

;;; `(make-directory-files-generator path [dotfiles?])`: a generator of the names that
;;; `open-directory` would give.
(define (make-directory-files-generator path . dotfiles?)
  (%checked-string-length 'make-directory-files-generator path)
  (let ((directory (open-directory path (%optional 'make-directory-files-generator dotfiles? #f))))
    (lambda ()
      (let ((name (if directory (read-directory directory) (eof-object))))
        (when (and directory (eof-object? name))
          (close-directory directory)
          (set! directory #f))
        name))))

;; It is #f until it is needed, so that merely importing the library asks for no permission.
(define %temp-file-prefix
  (make-parameter #f
                  (lambda (prefix)
                    (when prefix (%checked-string-length 'temp-file-prefix prefix))
                    prefix)))

;;; `(temp-file-prefix)`: how the names of temporary files start. It is a parameter, at first
;;; `TMPDIR` or `/tmp`, then `/` and the number of the process.
(define temp-file-prefix
  (case-lambda
    (()
     (or (%temp-file-prefix)
         (let ((folder (get-environment-variable "TMPDIR")))
           (string-append (if (member folder '(#f "")) "/tmp" folder) "/" (number->string (pid))))))
    ((operand) (%temp-file-prefix operand))))

(define (%with-temporary-name who maker optional-prefix)
  (define prefix (if (null? optional-prefix) (temp-file-prefix) (%optional who optional-prefix #f)))
  (define (taken? problem) (and (posix-error? problem) (eq? (posix-error-name problem) 'EEXIST)))
  (%check-procedure who maker)
  (%checked-string-length who prefix)
  (let try ((left 1000))
    (when (zero? left) (%error who "cannot find a free name that starts with" prefix))
    (let* ((name (string-append prefix "." (number->string (+ (%clock 'utc) left) 16)))
           (results (guard (problem ((taken? problem) '(#f)))
                      (call-with-values (lambda () (maker name)) list))))
      (if (and (pair? results) (not (car results))) (try (- left 1)) (apply values results)))))

;;; `(call-with-temporary-filename maker [prefix])`: calls `maker` on new names, until it neither
;;; returns `#f` nor fails because the file exists, and returns what it returned.
(define (call-with-temporary-filename maker . prefix)
  (%with-temporary-name 'call-with-temporary-filename maker prefix))

;;; `(create-temp-file [prefix])`: makes a new, empty file that only this user can read, and returns
;;; its name.
(define (create-temp-file . prefix)
  (define (create name)
    (close-port (%posix-open 'create-temp-file name binary-output (+ open/create open/exclusive)
                             #o600 buffer-block))
    name)
  (%with-temporary-name 'create-temp-file create prefix))
