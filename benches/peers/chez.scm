;; What the benchmark programs need of R7RS and SRFI 69 that Chez Scheme spells otherwise.
(import (rename (except (chezscheme) error make-hash-table)
                (define-record-type define-r6rs-record-type)))

;; The constructor must take every field, in order.
(define-syntax define-record-type
  (lambda (form)
    (define (field-clause field)
      (syntax-case field ()
        ((name accessor) #'(immutable name accessor))
        ((name accessor modifier) #'(mutable name accessor modifier))))
    (syntax-case form ()
      ((_ name (constructor argument ...) predicate field ...)
       #`(define-r6rs-record-type (name constructor predicate)
           (sealed #t)
           (fields #,@(map field-clause #'(field ...))))))))

(define (error message . irritants)
  (raise (condition (make-message-condition message) (make-irritants-condition irritants))))
(define error-object? message-condition?)
(define error-object-irritants condition-irritants)
(define read-line get-line)

(define (make-hash-table same? . hash)
  (if (eq? same? eqv?)
      (make-eqv-hashtable)
      (make-hashtable (if (null? hash) equal-hash (car hash)) same?)))
(define hash-table-update!/default hashtable-update!)
(define hash-table-ref/default hashtable-ref)
(define hash-table-delete! hashtable-delete!)
