;; Codecs, and the choices that go with them into a transcoder. Each is a symbol.

;;; `(latin-1-codec)`: the codec of ISO 8859-1.
(define (latin-1-codec) 'latin-1)

;;; `(utf-8-codec)`: the codec of UTF-8.
(define (utf-8-codec) 'utf-8)

;;; `(utf-16-codec)`: the codec of UTF-16. It writes big-endian after a byte order mark, and reads
;;; in the order of the mark, or else big-endian.
(define (utf-16-codec) 'utf-16)

;;; `(eol-style name)`: one of the symbols `lf`, `cr`, `crlf`, `nel`, `crnel`, `ls` and `none`.
(define-syntax eol-style
  (syntax-rules ()
    ((_ name) (%one-of name lf cr crlf nel crnel ls none))))

;;; `(native-eol-style)`: `none`, which leaves line endings as they are.
(define (native-eol-style) 'none)

;;; `(error-handling-mode name)`: one of the symbols `ignore`, `raise` and `replace`.
(define-syntax error-handling-mode
  (syntax-rules ()
    ((_ name) (%one-of name ignore raise replace))))

;;; `(native-transcoder)`: the transcoder of the standard ports and of `open-input-file`: UTF-8,
;;; `none` and `replace`.
(define (native-transcoder) (make-transcoder 'utf-8))

(define (%check-maybe-transcoder who object)
  (unless (or (not object) (%transcoder? object)) (%expected who "a transcoder or #f" object)))

(define (%maybe-transcoded port transcoder)
  (if transcoder (transcoded-port port transcoder) port))
