;; In the macro VM, `%macro:NAME` takes the place of the system's `NAME`.

(define (%macro:identifier? object)
  (or (%identifier? object) (and (symbol? object) (%use-has-symbols? %current-use) #t)))

(define (%macro:%same-meaning? one other)
  (%ask-compiler 'same-meaning? (%syntax->wire one) (%syntax->wire other)))

(define (%macro:%placed-like original copy)
  (let* ((places (%use-places %current-use))
         (place (%table-ref places original #f)))
    (when place (%table-set! places copy place))
    copy))

(define (%macro:%reject-syntax who message form subform)
  (define (report)
    (%tell-compiler
     (list 'violation who message (%syntax->wire form) (and subform (%syntax->wire subform)))))
  (if (null? (%handlers))
      (report)
      (raise (%syntax-condition who message form subform))))

;; Files are read by the compiler, which knows whether that is allowed, and what it has read.

(define (%macro-file who path)
  (unless (string? path) (%expected who "a file name" path))
  (%ask-compiler 'read path))

(define (%macro-file-bytes who path)
  (let ((contents (%macro-file who path)))
    (if (string? contents)
        (raise (condition (make-i/o-filename-error path)
                          (make-who-condition who)
                          (make-message-condition contents)))
        contents)))

(define (%macro:file-exists? path) (bytevector? (%macro-file 'file-exists? path)))

(define (%macro:open-binary-input-file path)
  (open-input-bytevector (%macro-file-bytes 'open-binary-input-file path)))

(define (%macro:open-input-file path)
  (open-input-string (utf8->string (%macro-file-bytes 'open-input-file path))))

(define (%macro:open-file-input-port path . settings)
  (open-bytevector-input-port (%macro-file-bytes 'open-file-input-port path)
                              (and (= (length settings) 3) (caddr settings))))

(define (%macro:%eval expression imports)
  (let ((number (%ask-compiler 'compile (%syntax->wire expression) (%syntax->wire imports))))
    (unless number (%error 'eval "cannot compile" (syntax->datum expression)))
    (%table-ref %macro-values number #f)))

;; The same source must always give the same code.

(define (%macro:%random-entropy) 0)

(define (%no-clock who)
  (%error who "a macro cannot read the clock, as its expansion must not depend on the time"))

(define (%macro:current-second) (%no-clock 'current-second))

(define (%macro:current-jiffy) (%no-clock 'current-jiffy))

(define (%macro:%clock kind) (%no-clock 'current-time))
