;; Records: a simulation whose events wait in a leftist heap.
(import (scheme base) (scheme write))

(define-record-type heap (make-heap rank event left right) heap?
  (rank heap-rank) (event heap-event) (left heap-left) (right heap-right))

(define-record-type event (make-event time account) event?
  (time event-time) (account event-account))

(define-record-type account (make-account period visits) account?
  (period account-period) (visits account-visits set-account-visits!))

(define (rank queue) (if queue (heap-rank queue) 0))

(define (join first a b)
  (if (< (rank a) (rank b))
      (make-heap (+ (rank a) 1) first b a)
      (make-heap (+ (rank b) 1) first a b)))

(define (meld a b)
  (cond ((not a) b)
        ((not b) a)
        ((< (event-time (heap-event b)) (event-time (heap-event a))) (meld b a))
        (else (join (heap-event a) (heap-left a) (meld (heap-right a) b)))))

(define (schedule queue now owner)
  (meld queue (make-heap 1 (make-event (+ now (account-period owner)) owner) #f #f)))

(define (simulate queue end)
  (let* ((next (heap-event queue)) (owner (event-account next)))
    (when (<= (event-time next) end)
      (set-account-visits! owner (+ (account-visits owner) 1))
      (simulate (schedule (meld (heap-left queue) (heap-right queue)) (event-time next) owner)
                end))))

(define accounts
  (do ((period 1 (+ period 1)) (made '() (cons (make-account period 0) made)))
      ((> period 1000) made)))

(simulate (do ((rest accounts (cdr rest)) (queue #f (schedule queue 0 (car rest))))
              ((null? rest) queue))
          40000)

(define result (apply + (map account-visits accounts)))

(display (if (equal? result 298933) "ok" result))
(newline)
