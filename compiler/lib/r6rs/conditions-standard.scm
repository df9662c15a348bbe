;; The standard condition types. The VM makes the types, since its own errors have them.

;;; `&condition`: the type that every condition type extends.
(define &condition (%condition-type '&condition))

;;; `&message`: the type of conditions that carry a text for the user.
(define &message (%condition-type '&message))

;;; `(make-message-condition message)`: a condition of type `&message`.
(define (make-message-condition message) (%record &message message))

;;; `(message-condition? obj)`: whether `obj` is a condition of type `&message`.
(define (message-condition? object) (%has-condition? object &message))

;;; `(condition-message condition)`: the message of its first `&message`.
(define (condition-message raised) (%condition-field raised &message 0 'condition-message))

;;; `&irritants`: the type of conditions that list the values which caused a problem.
(define &irritants (%condition-type '&irritants))

;;; `(make-irritants-condition irritants)`: a condition of type `&irritants`.
(define (make-irritants-condition irritants) (%record &irritants irritants))

;;; `(irritants-condition? obj)`: whether `obj` is a condition of type `&irritants`.
(define (irritants-condition? object) (%has-condition? object &irritants))

;;; `(condition-irritants condition)`: the irritants of its first `&irritants`.
(define (condition-irritants raised) (%condition-field raised &irritants 0 'condition-irritants))

;;; `&who`: the type of conditions that name the procedure or form which found a problem.
(define &who (%condition-type '&who))

;;; `(make-who-condition who)`: a condition of type `&who`.
(define (make-who-condition who) (%record &who who))

;;; `(who-condition? obj)`: whether `obj` is a condition of type `&who`.
(define (who-condition? object) (%has-condition? object &who))

;;; `(condition-who condition)`: the who of its first `&who`.
(define (condition-who raised) (%condition-field raised &who 0 'condition-who))

;;; `&warning`: the type of conditions after which a program can go on.
(define &warning (%condition-type '&warning))

;;; `(make-warning)`: a condition of type `&warning`.
(define (make-warning) (%record &warning))

;;; `(warning? obj)`: whether `obj` is a condition of type `&warning`.
(define (warning? object) (%has-condition? object &warning))

;;; `&serious`: the type of conditions that must not be ignored.
(define &serious (%condition-type '&serious))

;;; `(make-serious-condition)`: a condition of type `&serious`.
(define (make-serious-condition) (%record &serious))

;;; `(serious-condition? obj)`: whether `obj` is a condition of type `&serious`.
(define (serious-condition? object) (%has-condition? object &serious))

;;; `&error`: the type of conditions for failures that are no fault of the program; it extends
;;; `&serious`.
(define &error (%condition-type '&error))

;;; `(make-error)`: a condition of type `&error`.
(define (make-error) (%record &error))

;;; `(error? obj)`: whether `obj` is a condition of type `&error`.
(define (error? object) (%has-condition? object &error))

;;; `&violation`: the type of conditions for faults in the program; it extends `&serious`.
(define &violation (%condition-type '&violation))

;;; `(make-violation)`: a condition of type `&violation`.
(define (make-violation) (%record &violation))

;;; `(violation? obj)`: whether `obj` is a condition of type `&violation`.
(define (violation? object) (%has-condition? object &violation))

;;; `&assertion`: the type of conditions for a wrong call of a procedure; it extends `&violation`.
(define &assertion (%condition-type '&assertion))

;;; `(make-assertion-violation)`: a condition of type `&assertion`.
(define (make-assertion-violation) (%record &assertion))

;;; `(assertion-violation? obj)`: whether `obj` is a condition of type `&assertion`.
(define (assertion-violation? object) (%has-condition? object &assertion))

;;; `&non-continuable`: the type of conditions for a handler that has returned from `raise`; it
;;; extends `&violation`.
(define &non-continuable (%condition-type '&non-continuable))

;;; `(make-non-continuable-violation)`: a condition of type `&non-continuable`.
(define (make-non-continuable-violation) (%record &non-continuable))

;;; `(non-continuable-violation? obj)`: whether `obj` is a condition of type `&non-continuable`.
(define (non-continuable-violation? object) (%has-condition? object &non-continuable))

;;; `&implementation-restriction`: the type of conditions for a result that cannot be represented;
;;; it extends `&violation`.
(define &implementation-restriction (%condition-type '&implementation-restriction))

;;; `(make-implementation-restriction-violation)`: a condition of type
;;; `&implementation-restriction`.
(define (make-implementation-restriction-violation) (%record &implementation-restriction))

;;; `(implementation-restriction-violation? obj)`: whether `obj` is a condition of type
;;; `&implementation-restriction`.
(define (implementation-restriction-violation? object)
  (%has-condition? object &implementation-restriction))

;;; `&no-infinities`: the type of conditions for a system without infinities, which this is not.
(define &no-infinities (%condition-type '&no-infinities))

;;; `(make-no-infinities-violation)`: a condition of type `&no-infinities`.
(define (make-no-infinities-violation) (%record &no-infinities))

;;; `(no-infinities-violation? obj)`: whether `obj` is a condition of type `&no-infinities`.
(define (no-infinities-violation? object) (%has-condition? object &no-infinities))

;;; `&no-nans`: the type of conditions for a system without NaNs, which this is not.
(define &no-nans (%condition-type '&no-nans))

;;; `(make-no-nans-violation)`: a condition of type `&no-nans`.
(define (make-no-nans-violation) (%record &no-nans))

;;; `(no-nans-violation? obj)`: whether `obj` is a condition of type `&no-nans`.
(define (no-nans-violation? object) (%has-condition? object &no-nans))

;;; `&lexical`: the type of conditions for text that is not a datum; it extends `&violation`.
(define &lexical (%condition-type '&lexical))

;;; `(make-lexical-violation)`: a condition of type `&lexical`.
(define (make-lexical-violation) (%record &lexical))

;;; `(lexical-violation? obj)`: whether `obj` is a condition of type `&lexical`.
(define (lexical-violation? object) (%has-condition? object &lexical))

;;; `&syntax`: the type of conditions for a malformed form; it extends `&violation`.
(define &syntax (%condition-type '&syntax))

;;; `(make-syntax-violation form subform)`: a condition of type `&syntax`.
(define (make-syntax-violation form subform) (%record &syntax form subform))

;;; `(syntax-violation? obj)`: whether `obj` is a condition of type `&syntax`.
(define (syntax-violation? object) (%has-condition? object &syntax))

;;; `(syntax-violation-form condition)`: the form of its first `&syntax`.
(define (syntax-violation-form raised) (%condition-field raised &syntax 0 'syntax-violation-form))

;;; `(syntax-violation-subform condition)`: the subform of its first `&syntax`.
(define (syntax-violation-subform raised)
  (%condition-field raised &syntax 1 'syntax-violation-subform))

;;; `&undefined`: the type of conditions for an unbound variable; it extends `&violation`.
(define &undefined (%condition-type '&undefined))

;;; `(make-undefined-violation)`: a condition of type `&undefined`.
(define (make-undefined-violation) (%record &undefined))

;;; `(undefined-violation? obj)`: whether `obj` is a condition of type `&undefined`.
(define (undefined-violation? object) (%has-condition? object &undefined))
