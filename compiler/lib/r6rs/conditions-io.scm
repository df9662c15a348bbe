;; The condition types of input and output.

;;; `&i/o`: the type of conditions for failures of input and output; it extends `&error`.
(define &i/o (%condition-type '&i/o))

;;; `(make-i/o-error)`: a condition of type `&i/o`.
(define (make-i/o-error) (%record &i/o))

;;; `(i/o-error? obj)`: whether `obj` is a condition of type `&i/o`.
(define (i/o-error? object) (%has-condition? object &i/o))

;;; `&i/o-read`: the type of conditions for a failure to read; it extends `&i/o`.
(define &i/o-read (%condition-type '&i/o-read))

;;; `(make-i/o-read-error)`: a condition of type `&i/o-read`.
(define (make-i/o-read-error) (%record &i/o-read))

;;; `(i/o-read-error? obj)`: whether `obj` is a condition of type `&i/o-read`.
(define (i/o-read-error? object) (%has-condition? object &i/o-read))

;;; `&i/o-write`: the type of conditions for a failure to write; it extends `&i/o`.
(define &i/o-write (%condition-type '&i/o-write))

;;; `(make-i/o-write-error)`: a condition of type `&i/o-write`.
(define (make-i/o-write-error) (%record &i/o-write))

;;; `(i/o-write-error? obj)`: whether `obj` is a condition of type `&i/o-write`.
(define (i/o-write-error? object) (%has-condition? object &i/o-write))

;;; `&i/o-invalid-position`: the type of conditions for a position that a port cannot take; it
;;; extends `&i/o`.
(define &i/o-invalid-position (%condition-type '&i/o-invalid-position))

;;; `(make-i/o-invalid-position-error position)`: a condition of type `&i/o-invalid-position`.
(define (make-i/o-invalid-position-error position) (%record &i/o-invalid-position position))

;;; `(i/o-invalid-position-error? obj)`: whether `obj` is a condition of type
;;; `&i/o-invalid-position`.
(define (i/o-invalid-position-error? object) (%has-condition? object &i/o-invalid-position))

;;; `(i/o-error-position condition)`: the position of its first `&i/o-invalid-position`.
(define (i/o-error-position raised)
  (%condition-field raised &i/o-invalid-position 0 'i/o-error-position))

;;; `&i/o-filename`: the type of conditions for a failure with a named file; it extends `&i/o`.
(define &i/o-filename (%condition-type '&i/o-filename))

;;; `(make-i/o-filename-error filename)`: a condition of type `&i/o-filename`.
(define (make-i/o-filename-error filename) (%record &i/o-filename filename))

;;; `(i/o-filename-error? obj)`: whether `obj` is a condition of type `&i/o-filename`.
(define (i/o-filename-error? object) (%has-condition? object &i/o-filename))

;;; `(i/o-error-filename condition)`: the filename of its first `&i/o-filename`.
(define (i/o-error-filename raised) (%condition-field raised &i/o-filename 0 'i/o-error-filename))

;;; `&i/o-file-protection`: the type of conditions for a file to which access is denied; it extends
;;; `&i/o-filename`.
(define &i/o-file-protection (%condition-type '&i/o-file-protection))

;;; `(make-i/o-file-protection-error filename)`: a condition of type `&i/o-file-protection`.
(define (make-i/o-file-protection-error filename) (%record &i/o-file-protection filename))

;;; `(i/o-file-protection-error? obj)`: whether `obj` is a condition of type `&i/o-file-protection`.
(define (i/o-file-protection-error? object) (%has-condition? object &i/o-file-protection))

;;; `&i/o-file-is-read-only`: the type of conditions for a file that cannot be changed; it extends
;;; `&i/o-file-protection`.
(define &i/o-file-is-read-only (%condition-type '&i/o-file-is-read-only))

;;; `(make-i/o-file-is-read-only-error filename)`: a condition of type `&i/o-file-is-read-only`.
(define (make-i/o-file-is-read-only-error filename) (%record &i/o-file-is-read-only filename))

;;; `(i/o-file-is-read-only-error? obj)`: whether `obj` is a condition of type
;;; `&i/o-file-is-read-only`.
(define (i/o-file-is-read-only-error? object) (%has-condition? object &i/o-file-is-read-only))

;;; `&i/o-file-already-exists`: the type of conditions for a file that should not exist; it extends
;;; `&i/o-filename`.
(define &i/o-file-already-exists (%condition-type '&i/o-file-already-exists))

;;; `(make-i/o-file-already-exists-error filename)`: a condition of type `&i/o-file-already-exists`.
(define (make-i/o-file-already-exists-error filename) (%record &i/o-file-already-exists filename))

;;; `(i/o-file-already-exists-error? obj)`: whether `obj` is a condition of type
;;; `&i/o-file-already-exists`.
(define (i/o-file-already-exists-error? object) (%has-condition? object &i/o-file-already-exists))

;;; `&i/o-file-does-not-exist`: the type of conditions for a missing file; it extends
;;; `&i/o-filename`.
(define &i/o-file-does-not-exist (%condition-type '&i/o-file-does-not-exist))

;;; `(make-i/o-file-does-not-exist-error filename)`: a condition of type `&i/o-file-does-not-exist`.
(define (make-i/o-file-does-not-exist-error filename) (%record &i/o-file-does-not-exist filename))

;;; `(i/o-file-does-not-exist-error? obj)`: whether `obj` is a condition of type
;;; `&i/o-file-does-not-exist`.
(define (i/o-file-does-not-exist-error? object) (%has-condition? object &i/o-file-does-not-exist))

;;; `&i/o-port`: the type of conditions for a failure with a port; it extends `&i/o`.
(define &i/o-port (%condition-type '&i/o-port))

;;; `(make-i/o-port-error port)`: a condition of type `&i/o-port`.
(define (make-i/o-port-error port) (%record &i/o-port port))

;;; `(i/o-port-error? obj)`: whether `obj` is a condition of type `&i/o-port`.
(define (i/o-port-error? object) (%has-condition? object &i/o-port))

;;; `(i/o-error-port condition)`: the port of its first `&i/o-port`.
(define (i/o-error-port raised) (%condition-field raised &i/o-port 0 'i/o-error-port))

;;; `&i/o-decoding`: the type of conditions for bytes that encode no character; it extends
;;; `&i/o-port`.
(define &i/o-decoding (%condition-type '&i/o-decoding))

;;; `(make-i/o-decoding-error port)`: a condition of type `&i/o-decoding`.
(define (make-i/o-decoding-error port) (%record &i/o-decoding port))

;;; `(i/o-decoding-error? obj)`: whether `obj` is a condition of type `&i/o-decoding`.
(define (i/o-decoding-error? object) (%has-condition? object &i/o-decoding))

;;; `&i/o-encoding`: the type of conditions for a character that a codec lacks; it extends
;;; `&i/o-port`.
(define &i/o-encoding (%condition-type '&i/o-encoding))

;;; `(make-i/o-encoding-error port char)`: a condition of type `&i/o-encoding`.
(define (make-i/o-encoding-error port char) (%record &i/o-encoding port char))

;;; `(i/o-encoding-error? obj)`: whether `obj` is a condition of type `&i/o-encoding`.
(define (i/o-encoding-error? object) (%has-condition? object &i/o-encoding))

;;; `(i/o-encoding-error-char condition)`: the char of its first `&i/o-encoding`.
(define (i/o-encoding-error-char raised)
  (%condition-field raised &i/o-encoding 1 'i/o-encoding-error-char))
