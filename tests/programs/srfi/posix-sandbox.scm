; run: --sandbox
(import (scheme base) (scheme write) (srfi 19) (srfi 170) (only (rnrs io ports) open-file-input-port))

;; No such file can exist, so a call that got through would still change nothing.
(define path "/dev/null/absent")

(define (refused? thunk)
  (guard (e ((error-object? e)
             (let ((message (error-object-message e)))
               (let search ((end (string-length message)))
                 (and (>= end 7)
                      (or (string=? (substring message (- end 7) end) "sandbox")
                          (search (- end 1))))))))
    (thunk)
    #f))

(define-syntax refused
  (syntax-rules ()
    ((_ call ...) (begin (unless (refused? (lambda () call)) (write 'call)) ...))))

(refused (open-file path binary-input 0) (open-file-input-port path) (fd->port 9999 binary-input)
         (create-directory path) (create-fifo path) (create-hard-link path path)
         (create-symlink path path) (read-symlink path) (rename-file path path)
         (delete-directory path) (set-file-owner path -1 -1) (set-file-times path)
         (set-file-mode path 0) (truncate-file path 0) (truncate-file (current-output-port) 0)
         (file-info path #t) (file-info (current-input-port) #t) (directory-files path)
         (make-directory-files-generator path) (open-directory path) (real-path path)
         (file-space path) (temp-file-prefix) (create-temp-file path) (umask) (set-umask! #o077)
         (current-directory) (set-current-directory! path) (pid) (nice 0) (user-uid) (user-gid)
         (user-effective-uid) (user-effective-gid) (user-supplementary-gids) (user-info 0)
         (group-info 0) (set-environment-variable! "A" "") (delete-environment-variable! "A"))

(write (date-zone-offset (current-date)) (fd->port 1 textual-output))
