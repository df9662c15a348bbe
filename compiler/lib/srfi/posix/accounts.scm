;; SRFI 170: users and groups, from the files `/etc/passwd` and `/etc/group`.

;; `fields` is the list of the strings on a line of the file.
(define-record-type %user-info (%make-user-info fields) %user-info? (fields %user-info-fields))

(define-record-type %group-info (%make-group-info fields) %group-info? (fields %group-info-fields))

;; Unlike `string-split`, it keeps the empty fields.
(define (%account-fields text separator)
  (let next ((index (string-length text)) (end (string-length text)) (fields '()))
    (cond ((zero? index) (cons (substring text 0 end) fields))
          ((char=? (string-ref text (- index 1)) separator)
           (next (- index 1) (- index 1) (cons (substring text index end) fields)))
          (else (next (- index 1) end fields)))))

;; The fields of the first line that has `count` of them, and `key` as its name or its number.
(define (%find-account who path count key)
  (define (wanted? fields)
    (and (= (length fields) count)
         (equal? key (if (string? key) (car fields) (string->number (caddr fields))))))
  (unless (or (string? key) (exact-integer? key)) (%expected who "a name or a number" key))
  (call-with-port (%posix-open who path textual-input 0 0 buffer-block)
    (lambda (port)
      (let next ()
        (let ((line (read-line port)))
          (and (string? line)
               (let ((fields (%account-fields line #\:)))
                 (if (wanted? fields) fields (next)))))))))

;;; `(user-info uid-or-name)`: a record about the user, or `#f` if there is none.
(define (user-info key)
  (cond ((%find-account 'user-info "/etc/passwd" 7 key) => %make-user-info) (else #f)))

;;; `(user-info? obj)`: whether `obj` is a result of `user-info`.
(define (user-info? object) (%user-info? object))

(define (%user-field who info index)
  (unless (%user-info? info) (%expected who "a user-info record" info))
  (list-ref (%user-info-fields info) index))

;;; `(user-info:name info)`: the name with which the user logs in.
(define (user-info:name info) (%user-field 'user-info:name info 0))

;;; `(user-info:uid info)`: the number of the user.
(define (user-info:uid info) (string->number (%user-field 'user-info:uid info 2)))

;;; `(user-info:gid info)`: the number of the user's first group.
(define (user-info:gid info) (string->number (%user-field 'user-info:gid info 3)))

;;; `(user-info:full-name info)`: the user's full name, with any remarks after commas.
(define (user-info:full-name info) (%user-field 'user-info:full-name info 4))

;;; `(user-info:home-dir info)`: the user's home directory.
(define (user-info:home-dir info) (%user-field 'user-info:home-dir info 5))

;;; `(user-info:shell info)`: the user's shell.
(define (user-info:shell info) (%user-field 'user-info:shell info 6))

;;; `(user-info:parsed-full-name info)`: a list of the parts of the full name between commas. In the
;;; first, each `&` becomes the user's name with a capital.
(define (user-info:parsed-full-name info)
  (let* ((parts (%account-fields (%user-field 'user-info:parsed-full-name info 4) #\,))
         (pieces (%account-fields (car parts) #\&))
         (name (string-copy (user-info:name info))))
    (when (and (positive? (string-length name)) (char<=? #\a (string-ref name 0) #\z))
      (string-set! name 0 (char-upcase (string-ref name 0))))
    (cons (apply string-append
                 (car pieces)
                 (map (lambda (piece) (string-append name piece)) (cdr pieces)))
          (cdr parts))))

;;; `(group-info gid-or-name)`: a record about the group, or `#f` if there is none.
(define (group-info key)
  (cond ((%find-account 'group-info "/etc/group" 4 key) => %make-group-info) (else #f)))

;;; `(group-info? obj)`: whether `obj` is a result of `group-info`.
(define (group-info? object) (%group-info? object))

(define (%group-field who info index)
  (unless (%group-info? info) (%expected who "a group-info record" info))
  (list-ref (%group-info-fields info) index))

;;; `(group-info:name info)`: the name of the group.
(define (group-info:name info) (%group-field 'group-info:name info 0))

;;; `(group-info:gid info)`: the number of the group.
(define (group-info:gid info) (string->number (%group-field 'group-info:gid info 2)))
