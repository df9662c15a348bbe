;; steady.scm SHAPE MEBIBYTES ROUNDS: holds that much, and replaces as much at random in each round.
;; Prints the longest stall that it saw, in milliseconds of this thread's processor time.
(import (scheme base) (scheme cxr) (scheme write) (scheme process-context) (srfi 19) (srfi 69))

(define shape (string->symbol (cadr (command-line))))
(define bytes (* (string->number (caddr (command-line))) 1024 1024))
(define rounds (string->number (cadddr (command-line))))

(define (nanoseconds)
  (let ((now (current-time time-thread)))
    (+ (* (time-second now) 1000000000) (time-nanosecond now))))

;; Fills `count` places, then overwrites them, looking at the clock after each `batch`.
(define (churn count batch put!)
  (do ((place 0 (+ place 1))) ((= place count)) (put! place place))
  (let loop ((turn 0) (seed 1) (before (nanoseconds)) (longest 0))
    (let ((seed (modulo (* seed 48271) 2147483647)))
      (put! (modulo seed count) seed)
      (cond ((= turn (* rounds count)) longest)
            ((zero? (modulo turn batch))
             (let ((now (nanoseconds)))
               (loop (+ turn 1) seed now (max longest (- now before)))))
            (else (loop (+ turn 1) seed before longest))))))

(define (churn-vector bytes-each batch make)
  (let ((places (make-vector (quotient bytes bytes-each) #f)))
    (churn (vector-length places) batch (lambda (at seed) (vector-set! places at (make seed))))))

(define longest
  (case shape
    ((lists) (churn-vector 16008 4 (lambda (seed) (make-list 1000 seed))))
    ((vector) (churn-vector 64 500 (lambda (seed) (make-vector 6 seed))))
    ;; Sizes from a word to 8 KiB, of which most are small.
    ((mixed) (churn-vector 831 50 (lambda (seed) (make-vector (modulo (quotient seed 11) (expt 2 (+ 1 (modulo seed 10)))) 0))))
    ((table) (let ((table (make-hash-table eqv?)))
               (churn (quotient bytes 128) 500
                      (lambda (at seed) (hash-table-set! table at (make-vector 11 seed))))))))

(display (/ (round (/ longest 1e5)) 10))
(newline)
