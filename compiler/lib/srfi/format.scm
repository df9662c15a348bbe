;; Format strings and pretty printing. The work is done by primitives.

(define (%check-text-sink who port)
  (unless (and (output-port? port) (textual-port? port) (output-port-open? port))
    (%expected who "an open textual output port" port)))

(define (%format-to who srfi-48? port template objects)
  (%check-text-sink who port)
  (write-string (%format who template objects srfi-48? (%mid-line? port)) port))

;; In SRFI 48, `~&` starts a string with a newline.
(define (%format-anywhere srfi-48? first rest)
  (cond ((or (string? first) (null? rest)) (%format 'format first rest srfi-48? srfi-48?))
        ((not first) (%format 'format (car rest) (cdr rest) srfi-48? srfi-48?))
        ((eq? first #t) (%format-to 'format srfi-48? (current-output-port) (car rest) (cdr rest)))
        ((output-port? first) (%format-to 'format srfi-48? first (car rest) (cdr rest)))
        (else (%expected 'format "a string, a port or a boolean" first))))

;;; `(format [destination] template obj ...)`: `template` with `~a` replaced by the next `obj` as
;;; displayed, `~s` as written, `~%` by a newline and `~~` by a tilde; most other directives of Chez
;;; Scheme work too. The result is a string, unless `destination` is a port to write it to, or `#t`
;;; for the current one.
(define (format first . rest) (%format-anywhere #f first rest))

;;; `(format [destination] template obj ...)`: like the default `format`, but where SRFI 48 gives a
;;; directive a meaning, with that. `(format "~h")` lists those.
(define (%srfi-48:format first . rest) (%format-anywhere #t first rest))

;;; `(printf template obj ...)`: prints what `format` gives.
(define (printf template . objects) (%format-to 'printf #f (current-output-port) template objects))

;;; `(fprintf port template obj ...)`: prints what `format` gives to `port`.
(define (fprintf port template . objects) (%format-to 'fprintf #f port template objects))

(define (%pretty-print who object port)
  (%check-text-sink who port)
  (write-string (%pretty object) port))

;;; `(pretty-print obj [port])`: writes `obj`, indented as code is to fit in 78 columns, and a
;;; newline.
(define (pretty-print object . optional-port)
  (%pretty-print 'pretty-print object
                 (%optional 'pretty-print optional-port (current-output-port))))

;;; `(pp obj [port [as-code?]])`: the same as `pretty-print`, which can tell code from data.
(define (pp object . operands)
  (when (pair? operands) (%optional 'pp (cdr operands) #f))
  (%pretty-print 'pp object (if (pair? operands) (car operands) (current-output-port))))
