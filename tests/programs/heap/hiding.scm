;; Old objects are passed from place to place while a marking is under way, so that each is often
;; held only by something that has been scanned already.
(import (scheme base) (scheme write) (scheme ephemeron) (scheme eval))

(define-record-type cell (make-cell contents) cell? (contents contents set-contents!))

(define global #f)
(define row (make-vector 600 #f))

;; Each place is a procedure that takes a new value and gives the former one.
(define-syntax place
  (syntax-rules ()
    ((_ get (set ...)) (lambda (new) (let ((old get)) (set ... new) old)))))

(define places
  (let ((pair (cons #f #f)) (record (make-cell #f)) (variable #f))
    (list (place (car pair) (set-car! pair))
          (place (vector-ref row 0) (vector-set! row 0))
          (place global (set! global))
          (place (contents record) (set-contents! record))
          (place (vector-ref row 599) (vector-set! row 599))
          (place variable (set! variable))
          (place (cdr pair) (set-cdr! pair)))))

(define (rotate value) (let loop ((rest places) (value value))
                         (if (null? rest) value (loop (cdr rest) ((car rest) value)))))

(define (with-ephemeron n)
  (let ((key (list n))) (cons key (make-ephemeron key (list (* n n))))))

(define (widened) (let ((text (make-string 2 #\a))) (string-set! text 0 #\λ) text))

(for-each rotate (list (list 1 2) (string->symbol (string #\q #\z #\q)) (with-ephemeron 5) (widened)
                       (expt 10 30) (eval '(lambda () '(made by eval)) (environment '(scheme base)))
                       (make-vector 300 (list 7))))

(define (turn count value)
  (if (= count 0) value (begin (make-list 3 0) (turn (- count 1) (rotate value)))))

;; Seven places and the hand come round in eight turns.
(turn 1600 #f)
(let* ((numbers (rotate #f)) (symbol (rotate #f)) (weak (rotate #f)) (text (rotate #f))
       (big (rotate #f)) (thunk (rotate #f)) (long (rotate #f)))
  (write (list numbers symbol (ephemeron-datum (cdr weak)) (car weak) text big (thunk) (vector-ref long 299)))
  (newline))
