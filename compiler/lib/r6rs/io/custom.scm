;; Custom ports. Each side is a plain port's buffer, which the procedures here fill and empty when
;; a primitive is diverted to them. They are called on that primitive and its operands.

(define %custom-block 1024)

;; What `read!` or `write!` returned, if it is a count within the bounds.
(define (%custom-count who name count least most)
  (if (and (exact-integer? count) (<= least count most))
      count
      (%error who
              (string-append "the port's " name " procedure must return a count from "
                             (number->string least) " to " (number->string most) ", but returned")
              count)))

(define (%custom-filler who input read! block size)
  (lambda (primitive . operands)
    (let fill ()
      (let ((count (%custom-count who "read!" (read! block 0 size) 0 size)))
        (when (and (input-port-open? input) (%feed-port! input block count)) (fill))))
    (apply primitive operands)))

(define (%custom-emptier who output write! textual? before-writing)
  (lambda ignored
    (let* ((block (%take-output! output textual?))
           (size (if textual? (string-length block) (bytevector-length block))))
      (before-writing)
      (let empty ((start 0))
        (when (< start size)
          (let ((left (- size start)))
            (empty (+ start (%custom-count who "write!" (write! block start left) 1 left)))))))))

;; `read!` or `write!` is #f for a side that the port does not have.
(define (%make-custom-port who textual? id read! write! get-position set-position! close)
  (define input (and read! (%custom-input textual?)))
  (define output (and write! (%custom-output textual?)))
  (define (read-ahead) (if input (%read-ahead input #f) 0))
  ;; A textual port's positions allow no arithmetic. So it reads one character at a time, and
  ;; remembers where that one was.
  (define remembers? (and textual? get-position))
  (define last-position #f)
  (define (read-some! block start count)
    (when remembers? (set! last-position (get-position)))
    (read! block start count))
  (define (locate)
    (cond ((zero? (read-ahead)) (get-position))
          (textual? last-position)
          (else (- (get-position) (read-ahead)))))
  (define (move position)
    (unless textual? (%check-count 'set-port-position! position))
    (set-position! position)
    (%read-ahead input #t)
    (if #f #f))
  (define (give-back)
    (when (and get-position set-position! (positive? (read-ahead))) (move (locate))))
  (define (filler)
    (let ((size (if remembers? 1 %custom-block)))
      (%custom-filler who input read-some! (if textual? (make-string size) (make-bytevector size))
                      size)))
  (define (check-optional object)
    (unless (or (not object) (procedure? object)) (%expected who "a procedure or #f" object)))
  (unless (string? id) (%expected who "a string" id))
  (check-optional get-position)
  (check-optional set-position!)
  (check-optional close)
  (%make-compound-port input
                       output
                       (and input (filler))
                       (and output (%custom-emptier who output write! textual? give-back))
                       (and close (lambda ignored (close) (if #f #f)))
                       (and get-position locate)
                       (and set-position! move)))

(define (%make-custom-input-port who textual? id read! get-position set-position! close)
  (%check-procedure who read!)
  (%make-custom-port who textual? id read! #f get-position set-position! close))

(define (%make-custom-output-port who textual? id write! get-position set-position! close)
  (%check-procedure who write!)
  (%make-custom-port who textual? id #f write! get-position set-position! close))

(define (%make-custom-two-way-port who textual? id read! write! get-position set-position! close)
  (%check-procedure who read!)
  (%check-procedure who write!)
  (%make-custom-port who textual? id read! write! get-position set-position! close))

;;; `(make-custom-binary-input-port id read! get-position set-position! close)`: a port whose bytes
;;; come from `(read! bytevector start count)`, which returns how many it stored, or 0 at the end.
;;; Each of the last three may be `#f`.
(define (make-custom-binary-input-port id read! get-position set-position! close)
  (%make-custom-input-port 'make-custom-binary-input-port
                           #f id read! get-position set-position! close))

;;; `(make-custom-textual-input-port id read! get-position set-position! close)`: like
;;; `make-custom-binary-input-port`, with a string for `read!` to fill.
(define (make-custom-textual-input-port id read! get-position set-position! close)
  (%make-custom-input-port 'make-custom-textual-input-port
                           #t id read! get-position set-position! close))

;;; `(make-custom-binary-output-port id write! get-position set-position! close)`: a port whose
;;; bytes go to `(write! bytevector start count)`, which returns how many it took. Each of the last
;;; three may be `#f`.
(define (make-custom-binary-output-port id write! get-position set-position! close)
  (%make-custom-output-port 'make-custom-binary-output-port
                            #f id write! get-position set-position! close))

;;; `(make-custom-textual-output-port id write! get-position set-position! close)`: like
;;; `make-custom-binary-output-port`, with a string for `write!` to take from.
(define (make-custom-textual-output-port id write! get-position set-position! close)
  (%make-custom-output-port 'make-custom-textual-output-port
                            #t id write! get-position set-position! close))

;;; `(make-custom-binary-input/output-port id read! write! get-position set-position! close)`: a
;;; custom binary port that goes both ways.
(define (make-custom-binary-input/output-port id read! write! get-position set-position! close)
  (%make-custom-two-way-port 'make-custom-binary-input/output-port
                             #f id read! write! get-position set-position! close))

;;; `(make-custom-textual-input/output-port id read! write! get-position set-position! close)`: a
;;; custom textual port that goes both ways.
(define (make-custom-textual-input/output-port id read! write! get-position set-position! close)
  (%make-custom-two-way-port 'make-custom-textual-input/output-port
                             #t id read! write! get-position set-position! close))
