; Conditions, and the errors of the VM and of R7RS as conditions.
(import (except (scheme base) error bytevector-copy! utf8->string let-syntax letrec-syntax)
        (scheme write) (prefix (only (scheme base) error) r7rs:) (scheme eval) (scheme read)
        (rnrs base) (rnrs conditions) (rnrs records inspection) (rnrs arithmetic fixnums)
        (rnrs arithmetic flonums)
        (except (rnrs io ports) binary-port?))
(include "../r7rs/examples.inc")

(define-condition-type &late &error make-late late? (minutes late-minutes))
(define-condition-type &very-late &late make-very-late very-late? (excuse late-excuse))
(define mixed (condition (make-very-late 5 'rain) (condition (make-late 9) (make-who-condition 'bus))))

(define-syntax caught
  (syntax-rules ()
    ((_ expression) (guard (raised (#t raised)) expression))))

(define (types-of raised)
  (map (lambda (simple) (record-type-name (record-rtd simple))) (simple-conditions raised)))
(define (parts-of raised)
  (list (and (who-condition? raised) (condition-who raised))
        (condition-message raised)
        (condition-irritants raised)))
(define (as-error-object raised)
  (and (error-object? raised) (list (error-object-message raised) (error-object-irritants raised))))

;; The type's ancestry, if `raised` has just that type and `is?` knows it.
(define (ancestry type is? raised)
  (and (eq? (record-rtd raised) type) (is? raised) (not (is? (condition))) (not (is? 1))
       (let up ((type (record-type-parent type)))
         (if (eq? type &condition) '() (cons (record-type-name type) (up (record-type-parent type)))))))

(examples
 (list (late? mixed) (very-late? mixed) (error? mixed) (warning? mixed)) => (#t #t #t #f)
 (list (late-minutes mixed) (late-excuse mixed) (condition-who mixed)) => (5 rain bus)
 (types-of mixed) => (&very-late &late &who)
 (map condition? (list mixed (make-error) (condition) 'other)) => (#t #t #t #f)
 ((condition-predicate &late) mixed) => #t
 ((condition-accessor &who record?) mixed) => #t
 (late-excuse (make-late 1)) fails "late-excuse: expected a condition of type &very-late"

 (ancestry &message message-condition? (make-message-condition "m")) => ()
 (ancestry &irritants irritants-condition? (make-irritants-condition '())) => ()
 (ancestry &who who-condition? (make-who-condition 'w)) => ()
 (ancestry &warning warning? (make-warning)) => ()
 (ancestry &serious serious-condition? (make-serious-condition)) => ()
 (ancestry &error error? (make-error)) => (&serious)
 (ancestry &violation violation? (make-violation)) => (&serious)
 (ancestry &assertion assertion-violation? (make-assertion-violation)) => (&violation &serious)
 (ancestry &non-continuable non-continuable-violation? (make-non-continuable-violation))
 => (&violation &serious)
 (ancestry &implementation-restriction implementation-restriction-violation?
           (make-implementation-restriction-violation))
 => (&violation &serious)
 (ancestry &lexical lexical-violation? (make-lexical-violation)) => (&violation &serious)
 (ancestry &syntax syntax-violation? (make-syntax-violation 1 2)) => (&violation &serious)
 (ancestry &undefined undefined-violation? (make-undefined-violation)) => (&violation &serious)
 (ancestry &no-infinities no-infinities-violation? (make-no-infinities-violation))
 => (&implementation-restriction &violation &serious)
 (ancestry &no-nans no-nans-violation? (make-no-nans-violation))
 => (&implementation-restriction &violation &serious)
 (syntax-violation-subform (make-syntax-violation 1 2)) => 2

 (ancestry &i/o i/o-error? (make-i/o-error))
 => (&error &serious)
 (ancestry &i/o-read i/o-read-error? (make-i/o-read-error))
 => (&i/o &error &serious)
 (ancestry &i/o-write i/o-write-error? (make-i/o-write-error))
 => (&i/o &error &serious)
 (ancestry &i/o-invalid-position i/o-invalid-position-error? (make-i/o-invalid-position-error 1))
 => (&i/o &error &serious)
 (ancestry &i/o-filename i/o-filename-error? (make-i/o-filename-error "f"))
 => (&i/o &error &serious)
 (ancestry &i/o-file-protection i/o-file-protection-error? (make-i/o-file-protection-error "f"))
 => (&i/o-filename &i/o &error &serious)
 (ancestry &i/o-file-is-read-only i/o-file-is-read-only-error?
           (make-i/o-file-is-read-only-error "f"))
 => (&i/o-file-protection &i/o-filename &i/o &error &serious)
 (ancestry &i/o-file-already-exists i/o-file-already-exists-error?
           (make-i/o-file-already-exists-error "f"))
 => (&i/o-filename &i/o &error &serious)
 (ancestry &i/o-file-does-not-exist i/o-file-does-not-exist-error?
           (make-i/o-file-does-not-exist-error "f"))
 => (&i/o-filename &i/o &error &serious)
 (ancestry &i/o-port i/o-port-error? (make-i/o-port-error 'port))
 => (&i/o &error &serious)
 (ancestry &i/o-decoding i/o-decoding-error? (make-i/o-decoding-error 'port))
 => (&i/o-port &i/o &error &serious)
 (ancestry &i/o-encoding i/o-encoding-error? (make-i/o-encoding-error 'port #\a))
 => (&i/o-port &i/o &error &serious)
 (let ((raised (make-i/o-encoding-error 'port #\a)))
   (list (i/o-error-port raised) (i/o-encoding-error-char raised)))
 => (port #\a)
 (i/o-error-position (make-i/o-invalid-position-error 7)) => 7
 (i/o-error-filename (make-i/o-file-is-read-only-error "f")) => "f"
 (map file-error? (list (make-i/o-filename-error "f") (make-error))) => (#t #f)

 (types-of (caught (car 5))) => (&assertion &who &message &irritants)
 (parts-of (caught (car 5))) => (car "expected a pair, but got" (5))
 (parts-of (caught (map car 5))) => (map "expected a list, but got" (5))
 (map assertion-violation? (list (caught (5)) (caught (apply car '())) (caught (assert #f))))
 => (#t #t #t)
 (car (types-of (caught (fx+ (greatest-fixnum) 1)))) => &implementation-restriction
 (car (types-of (caught (exact +inf.0)))) => &implementation-restriction
 (car (types-of (caught (with-exception-handler values (lambda () (raise 1)))))) => &non-continuable
 (car (types-of (caught (eval 'nowhere (environment '(rnrs)))))) => &undefined
 (syntax-violation-form (caught (eval '(if) (environment '(rnrs))))) => (if)
 (lexical-violation? (caught (read (open-input-string ")")))) => #t
 (types-of (caught (r7rs:error "failed" 1))) => (&error &message &irritants)
 (parts-of (caught (r7rs:error 'me "failed" 1))) => (me "failed" (1))
 (types-of (condition (make-warning) (caught (r7rs:error "failed"))))
 => (&warning &error &message &irritants)

 (as-error-object (changed (caught (car 5)) simple-conditions)) => ("car: expected a pair, but got" (5))
 (as-error-object (caught (error 'me "failed" 1))) => ("failed" (1))
 (as-error-object (make-message-condition "alone")) => ("alone" ())
 (as-error-object mixed) => ("&very-late" ())
 (map read-error? (list (make-lexical-violation) mixed)) => (#t #f))

(misuses (condition 1) (simple-conditions 1) (condition-message mixed) (condition-predicate 1)
         (condition-accessor &late 1))

(display "done\n")
