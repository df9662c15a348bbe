;; What every generated program starts with.

(define tickets 6)
(define (again?) (set! tickets (- tickets 1)) (>= tickets 0))

(define saved #f)
(define (save! k) (set! saved k))
(define (mark value) (call/cc (lambda (k) (save! k) value)))
(define (resumable?) (and saved (again?)))
(define (resume value) (saved value))

(define (note x) (display x) (display '/) x)
(define (first-or items other) (if (pair? items) (car items) other))

(define-record-type cell (make-cell tag item) cell? (tag cell-tag) (item cell-item set-cell-item!))
