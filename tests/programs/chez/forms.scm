; Chez Scheme's forms, in the default environment.
(include "../r7rs/examples.inc")

(define-record point (x (immutable y)) ((sum (+ x y))))
(define-record point3 point ((mutable double z)) () ((constructor new-point3) (prefix "p3-")))
(define-structure (span low high) ((width (- high low))))
(define pair-type (make-record-type "duo" '(left (immutable right))))

(define (calculate tree)
  (record-case tree
    (number (n) n)
    ((add plus) (left right) (+ (calculate left) (calculate right)))
    ((sum) trees (apply + (map calculate trees)))
    (else 'unknown)))

(define-syntax kind-of
  (syntax-rules ()
    ((_ operand) (identifier? #'operand) 'name)
    ((_ operand) (number? (datum operand)) 'number)
    ((_ operand) 'other)))

(define-syntax with-it
  (lambda (form)
    (syntax-case form ()
      ((keyword value body ...)
       (if (or (syntax->annotation form) (annotation? form) (null? (syntax->list #'(body ...))))
           (syntax-error form "no body")
           (with-implicit (keyword it) #'(let ((it value)) body ...)))))))

(define-syntax return (syntax-rules ()))
(define-syntax give-up (syntax-rules () ((_) (return 'given-up))))
(define-syntax block
  (syntax-rules ()
    ((_ body ...)
     (call/1cc (lambda (leave)
                 (fluid-let-syntax ((return (syntax-rules () ((_ value) (leave value))))) body ...))))))

(eval-when (compile) (define situation 'compiled))
(eval-when (load eval) (define situation 'evaluated))
(meta-cond ((> 1 2) (define size (syntax-error "never"))) ((< 1 2) (define size 'small)) (else))

(examples
 (let ((p (make-point 1 2))) (set-point-x! p 5) (list (point-x p) (point-y p) (point-sum p))) => (5 2 3)
 (let ((p (new-point3 1 2 3.0))) (list (point? p) (point3? p) (point-sum p) (p3-z p))) => (#t #t 3 3.0)
 (list (record? (make-point 1 2) (type-descriptor point3)) (record? (make-point 1 2))) => (#f #t)
 (let ((s (make-span 2 7))) (set-span-low! s 0) (list s (span? s) (span? '#(a)) (span-width s)))
 => (#(span 0 7 5) #t #f 5)
 ((record-field-accessor pair-type 'right) ((record-constructor pair-type) 1 2)) => 2
 (map calculate '((plus (number 1) (sum (number 2) (number 3 extra))) (minus))) => (6 unknown)
 (list (kind-of a) (kind-of 1) (kind-of "a")) => (name number other)
 (with-it 3 (* it it)) => 9
 (syntax->vector #'#(1 2)) => #(1 2)
 (list (block 1 (give-up) 2) (block (+ 1 (block (return 1))))) => (given-up 2)
 (list situation size) => (evaluated small)
 ((rec count (lambda (n) (if (zero? n) 0 (+ 1 (count (- n 1)))))) 4) => 4
 (critical-section (define two 2) two) => 2
 (case 2 (1 'one) (2 'two) (else 'many)) => two
 (case (string #\u #\p) ("down" -1) ("up" 1)) => 1
 (list (remove 'a '(a b)) (remove '(1) '((1) 2)) (remove odd? '(1 2))) => ((b) (2) (2))
 (let () (import (only (chezscheme) case)) (case (string #\a) (("b" "a") 'found) (else #f))) => found
 (let ()
   (import (only (chezscheme) parameterize))
   (define level 1)
   (define (setting . new) (if (null? new) level (set! level (car new))))
   (let ((inner (parameterize ((setting 2)) level))) (list inner level)))
 => (2 1))

;; A macro that makes up the keyword of a splicing `let-syntax` finds the one that is bound.
(let ()
  (import (only (rnrs) let-syntax))
  (define-syntax with-doubled-unit
    (lambda (form)
      (syntax-case form ()
        ((keyword body ...)
         (with-implicit (keyword unit)
           #'(let-syntax ((unit (syntax-rules () ((_) (* 2 (unit)))))) body ...))))))
  (let-syntax ((unit (syntax-rules () ((_) 5))))
    (with-doubled-unit (with-doubled-unit (define twenty (unit)))))
  (examples twenty => 20))

;; An identifier that a macro has kept from outside a splicing `let-syntax` binds its like inside.
(define kept-name #f)
(define-syntax keep! (lambda (form) (set! kept-name (cadr form)) #'(begin)))
(define-syntax with-kept (lambda (form) #`(let ((#,kept-name 'inner)) #,(cadr form))))
(keep! place)
(let ((place 'outer))
  (import (only (rnrs) let-syntax))
  (let-syntax () (define seen (list place (with-kept place))))
  (examples seen => (outer inner)))
(let ()
  (import (only (rnrs) let-syntax))
  (define-syntax with-kept-keyword
    (lambda (form)
      #`(let-syntax ((#,kept-name (identifier-syntax 'inner))) #,(cadr form))))
  (let-syntax ((place (identifier-syntax 'outer)))
    (define (seen) (with-kept-keyword place)))
  (examples (seen) => inner))
