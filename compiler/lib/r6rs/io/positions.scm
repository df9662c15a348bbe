;; Ports that are more than one buffer, and the positions of all ports.

;; The VM knows this type by its name, and the first five fields by their places. `input` and
;; `output` are plain ports. The others are procedures that serve a custom port, or #f.
(define-record-type %compound-port
  (%make-compound-port input output filler emptier closer locator mover)
  %compound-port?
  (input %port-input)
  (output %port-output)
  (filler %port-filler)
  (emptier %port-emptier)
  (closer %port-closer)
  (locator %port-locator)
  (mover %port-mover))

;; What serves a custom port in the way that `field` selects, or #f.
(define (%port-server who port field)
  (unless (port? port) (%expected who "a port" port))
  (and (%compound-port? port) (field port)))

(define (%check-open-port who port)
  (unless (or (input-port-open? port) (output-port-open? port))
    (%error who "the port is closed")))

;;; `(port-has-port-position? port)`: whether `port-position` applies to it.
(define (port-has-port-position? port)
  (if (%port-server 'port-has-port-position? port %port-locator) #t (%has-position? port)))

;;; `(port-has-set-port-position!? port)`: whether `set-port-position!` applies to it.
(define (port-has-set-port-position!? port)
  (if (%port-server 'port-has-set-port-position!? port %port-mover) #t (%has-position? port)))

;;; `(port-position port)`: the number of bytes before the next to be read or written, or for a
;;; custom port what its own procedure says.
(define (port-position port)
  (let ((locate (%port-server 'port-position port %port-locator)))
    (%check-open-port 'port-position port)
    (if locate (locate) (%port-position port))))

;;; `(set-port-position! port position)`: moves it to a position such as `port-position` gives.
(define (set-port-position! port position)
  (let ((move (%port-server 'set-port-position! port %port-mover)))
    (%check-open-port 'set-port-position! port)
    (if move (move position) (%set-port-position! port position))))
