;; fill.scm KIND: keeps what it allocates, until the heap's limit ends it.
(define kind (string->symbol (cadr (command-line))))

(define (item n)
  (case kind
    ((pairs) n)
    ((bignums) (+ n (expt 2 200)))
    ((mixed) (make-vector (modulo (* n n) 3001) n))))

;; Drops every other pair, which leaves holes that only a pair fits.
(define (thin! items)
  (when (and (pair? items) (pair? (cdr items)))
    (set-cdr! items (cddr items))
    (thin! (cdr items))))

(define (keep make kept)
  (let loop ((n 0) (kept kept))
    (loop (+ n 1) (cons (make n) kept))))

(if (eq? kind 'holes)
    (let ((pairs (iota (quotient (string->number (caddr (command-line))) 20))))
      (thin! pairs)
      (keep (lambda (n) (make-vector 100 n)) pairs))
    (keep item '()))
