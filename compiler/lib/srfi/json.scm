;; SRFI 180: JSON. The VM scans and writes the text.

(define (%json-limit who)
  (lambda (limit)
    (if (and (real? limit) (>= limit 0))
        limit
        (%expected who "a number that is not negative" limit))))

;;; `(json-nesting-depth-limit)`: the deepest nesting that is read. It is a parameter, at first
;;; `+inf.0`.
(define json-nesting-depth-limit (make-parameter +inf.0 (%json-limit 'json-nesting-depth-limit)))

;;; `(json-number-of-character-limit)`: the most characters that are read for one text. It is a
;;; parameter, at first `+inf.0`.
(define json-number-of-character-limit
  (make-parameter +inf.0 (%json-limit 'json-number-of-character-limit)))

(define (%json-bound parameter)
  (let ((limit (parameter)))
    (and (finite? limit) (exact (floor limit)))))

;;; `(json-null? obj)`: whether `obj` is the symbol `null`.
(define (json-null? object) (eq? object 'null))

;;; `(json-error-reason json-error)`: its message.
(define (json-error-reason object)
  (if (json-error? object)
      (error-object-message object)
      (%expected 'json-error-reason "a JSON error" object)))

(define (%json-port who optional-source)
  (let ((source (%optional who optional-source (current-input-port))))
    (cond ((procedure? source) (%generator->port who source))
          ((and (input-port? source) (textual-port? source)) source)
          (else (%expected who "a textual input port or a generator" source)))))

;; A port that takes from the generator little more than a read needs, since the rest is lost with
;; the port: an array or an object ends with the last of a run of characters.
(define (%generator->port who generator)
  (define input (%custom-input #t))
  (define in-string? #f)
  (define escaped? #f)
  (define depth 0)
  (define (ends-run? character)
    (cond (escaped? (set! escaped? #f) #f)
          ((char=? character #\")
           (set! in-string? (not in-string?))
           (and (not in-string?) (<= depth 0)))
          (in-string? (set! escaped? (char=? character #\\)) #f)
          ((memv character '(#\[ #\{)) (set! depth (+ depth 1)) #f)
          ((memv character '(#\] #\})) (set! depth (- depth 1)) (<= depth 0))
          (else (<= depth 0))))
  ;; A read starts over after each run, so runs grow with what it holds.
  (define (run)
    (let next ((characters '()) (left (+ 64 (quotient (%read-ahead input #f) 2))))
      (let ((character (generator)))
        (cond ((eof-object? character) characters)
              ((not (char? character)) (%expected who "a character from the generator" character))
              ((or (ends-run? character) (= left 1)) (cons character characters))
              (else (next (cons character characters) (- left 1)))))))
  (define (fill primitive . operands)
    (let ((text (list->string (reverse (run)))))
      (%feed-port! input text (string-length text))
      (apply primitive operands)))
  (%make-compound-port input #f fill #f #f #f #f))

(define (%json-next port)
  (%json-read port
              (%json-bound json-nesting-depth-limit)
              (%json-bound json-number-of-character-limit)))

;;; `(json-read [port-or-generator])`: the next JSON text as a value, or the end-of-file object. An
;;; array is a vector, an object an association list with symbols as keys, and null the symbol
;;; `null`.
(define (json-read . source) (%json-next (%json-port 'json-read source)))

;;; `(json-lines-read [port-or-generator])`: a generator of the values of texts that follow each
;;; other, one on a line.
(define (json-lines-read . source)
  (let ((port (%json-port 'json-lines-read source)))
    (lambda () (%json-next port))))

;;; `(json-sequence-read [port-or-generator])`: a generator of the values of an RFC 7464 sequence,
;;; in which each text follows the character U+001E. As that RFC asks, it passes over a damaged
;;; text.
(define (json-sequence-read . source)
  (let ((port (%json-port 'json-sequence-read source)))
    (define (skip skipped?)
      (do () ((let ((next (peek-char port))) (or (eof-object? next) (not (skipped? next)))))
        (read-char port)))
    (define (next)
      (skip (lambda (character) (memv character '(#\x1e #\space #\tab #\newline #\return))))
      (guard (damage ((read-error? damage)
                      (skip (lambda (character) (not (char=? character #\x1e))))
                      (next)))
        (%json-next port)))
    next))

(define (%json-events port)
  (let ((progress (%json-progress (%json-bound json-nesting-depth-limit)
                                  (%json-bound json-number-of-character-limit))))
    (lambda () (%json-read-event progress port))))

;;; `(json-generator [port-or-generator])`: a generator of the parts of the next text: the symbols
;;; `array-start`, `array-end`, `object-start` and `object-end`, and keys and plain values.
(define (json-generator . source) (%json-events (%json-port 'json-generator source)))

;;; `(json-fold proc array-start array-end object-start object-end seed [port-or-generator])`: folds
;;; `(proc value seed)` over the next text. An array or object has its own seed, which its `start`
;;; makes of the outer seed and its `end` turns into a value.
(define (json-fold proc array-start array-end object-start object-end seed . source)
  (for-each (lambda (operand) (%check-procedure 'json-fold operand))
            (list proc array-start array-end object-start object-end))
  (let ((events (%json-events (%json-port 'json-fold source))))
    (let next ((seed seed) (outer '()))
      (let ((event (events)))
        (case event
          ((array-start) (next (array-start seed) (cons seed outer)))
          ((object-start) (next (object-start seed) (cons seed outer)))
          ((array-end) (next (proc (array-end seed) (car outer)) (cdr outer)))
          ((object-end) (next (proc (object-end seed) (car outer)) (cdr outer)))
          (else (if (eof-object? event) seed (next (proc event seed) outer))))))))

;; A procedure that takes the strings of a text.
(define (%json-sink who target)
  (cond ((procedure? target) target)
        ((and (output-port? target) (textual-port? target))
         (lambda (text) (write-string text target)))
        (else (%expected who "a textual output port or an accumulator" target))))

;;; `(json-write obj [port-or-accumulator])`: writes a value such as `json-read` gives, or nothing
;;; if JSON cannot hold it.
(define (json-write object . target)
  (let ((sink (%json-sink 'json-write (%optional 'json-write target (current-output-port)))))
    (sink (%json-text object))
    (if #f #f)))

;;; `(json-accumulator port-or-accumulator)`: a procedure that writes one text, from parts such as
;;; `json-generator` gives. The end-of-file object checks that the text is whole.
(define (json-accumulator target)
  (let ((sink (%json-sink 'json-accumulator target))
        (progress (%json-progress #f #f)))
    (lambda (event)
      (let ((text (%json-event-text progress event)))
        (cond ((not (eof-object? event)) (sink text))
              ((procedure? target) (target event)))))))
