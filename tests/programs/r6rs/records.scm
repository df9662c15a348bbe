; R6RS's `define-record-type`, beside R7RS's.
(import (scheme base) (scheme write) (scheme eval) (rnrs records syntactic) (rnrs records procedural)
        (rnrs records inspection) (rnrs conditions)
        (prefix (only (rnrs records syntactic) fields mutable) r6:))
(include "../r7rs/examples.inc")

(define-record-type empty)
(define-record-type shape (fields name (mutable colour) (immutable id shape-number)))
(define-record-type (box new-box is-box?)
  (parent shape)
  (fields (mutable side box-side resize!)))

(define-record-type account
  (fields number owner)
  (protocol (let ((count 0))
              (lambda (new) (lambda (owner) (set! count (+ count 1)) (new count owner))))))
(define-record-type savings
  (parent account)
  (fields rate)
  (protocol (lambda (up) (lambda (owner) ((up owner) 3)))))
(define-record-type bonus
  (parent savings)
  (fields extra)
  (sealed #t)
  (opaque #t)
  (protocol (lambda (up) (lambda (owner . extra) ((up owner) extra)))))

(define-record-type pin (fields x y) (protocol (lambda (new) (lambda (x y) (new (- x) (- y))))))
(define-record-type flag (parent pin) (fields colour))
(define-record-type banner
  (parent flag)
  (fields text)
  (protocol (lambda (up) (lambda (text) ((up 1 2 'red) text)))))
(define-record-type mark (parent pin) (protocol (lambda (up) (lambda (x) ((up x x))))))

;; These types are known only when the program runs.
(define-record-type loan
  (parent-rtd (record-type-descriptor account) (record-constructor-descriptor account))
  (fields (mutable debt))
  (protocol (lambda (up) (lambda (owner debt) ((up owner) debt)))))
(define-record-type mortgage
  (parent loan)
  (fields house)
  (protocol (lambda (up) (lambda (house) ((up 'bank 100) house)))))
(define-record-type <point> (make-point x y) point? (x point-x) (y point-y))
(define-record-type dot (parent <point>) (fields size))
(define-record-type &alarm (parent &error) (fields level))

(define (fresh) (define-record-type local (fields x)) (cons make-local local?))
(define (fixed) (define-record-type local (fields x) (nongenerative)) (cons make-local local?))
(define (fixed-dot)
  (define-record-type local (parent <point>) (nongenerative))
  (cons (lambda (x) (make-local x x)) local?))
(define (named) (define-record-type local (fields x) (nongenerative uid)) (cons make-local local?))
(define (renamed) (define-record-type other (fields x) (nongenerative uid)) (cons make-other other?))
(define (agree? one other) ((cdr (other)) ((car (one)) 1)))

;; The names that are made up belong where the record's name does.
(define-syntax define-cell
  (syntax-rules ()
    ((_ name) (define-record-type name (r6:fields (r6:mutable value))))))
(define-cell cell)
(define-syntax with-hidden-cell
  (syntax-rules ()
    ((_ body) (let () (define-record-type cell (fields other)) (list (cell-other (make-cell 1)) body)))))

(define red (new-box 'box 'red 7 2))
(define (refusal form) (eval `(lambda () ,form 1) (environment '(rnrs))))

(examples
 (list (empty? (make-empty)) (empty? red)) => (#t #f)
 (list (shape? red) (is-box? red) (is-box? (make-shape 1 2 3)) (shape? 5)) => (#t #t #f #f)
 (begin (shape-colour-set! red 'blue) (resize! red 3)
        (list (shape-name red) (shape-colour red) (shape-number red) (box-side red)))
 => (box blue 7 3)
 (map account-number (let* ((a (make-account 'a)) (b (make-savings 'b)) (c (make-bonus 'c))) (list a b c)))
 => (1 2 3)
 (let ((rich (make-bonus 'eve 1 2))) (list (account-owner rich) (savings-rate rich) (bonus-extra rich)))
 => (eve 3 (1 2))
 (let ((home (make-mortgage 'hut)))
   (loan-debt-set! home 90)
   (list (account-owner home) (loan-debt home) (mortgage-house home) (savings? home)))
 => (bank 90 hut #f)
 (list (pin-y (make-flag 1 2 'red)) (pin-x (make-banner "hi")) (pin-y (make-mark 5))) => (-2 -1 -5)
 (apply make-mark '(1 2)) fails "make-mark"
 (let ((spot (make-dot 1 2 3))) (list (point? spot) (point-y spot) (dot-size spot))) => (#t 2 3)
 (guard (raised ((error? raised) (&alarm-level raised))) (raise (make-&alarm 4))) => 4
 (savings-rate ((record-constructor (record-constructor-descriptor savings)) 'kim)) => 3

 (record-type-field-names (record-type-descriptor shape)) => #(name colour id)
 (record-type-field-names (record-type-descriptor <point>)) => #(x y)
 (eq? (record-type-parent (record-rtd red)) (record-type-descriptor shape)) => #t
 (list (record? (make-bonus 'x)) (record-type-sealed? (record-type-descriptor bonus))) => (#f #t)
 (list (agree? fresh fresh) (agree? fixed fixed) (agree? fixed-dot fixed-dot) (agree? named renamed)
       (agree? fixed named))
 => (#f #t #t #t #f)
 (cell-value (changed (make-cell 1) (lambda (held) (cell-value-set! held 2)))) => 2
 (with-hidden-cell (cell-value (make-cell 2))) => (1 2)
 (let ((parent 1)) (define-record-type heir (parent empty)) (empty? (make-heir))) => #t

 (let () (define-record-type heir (parent bonus)) 1) fails "sealed"
 (refusal '(define-record-type a (fields x) (fields y))) fails "`fields` clause already"
 (refusal '(define-record-type a (fields x x))) fails "`a-x` occurs twice"
 (refusal '(define-record-type a (fields (mutable x get)))) fails "needs a field"
 (refusal '(define-record-type a (fields) (protocl 1))) fails "needs a clause"
 (refusal '(define-record-type a (sealed 1))) fails "needs a clause"
 (refusal '(let () (define-record-type a) (a 1))) fails "its constructor is make-a"
 (refusal '(define-record-type (a b))) fails "needs a name")

(misuses (box-side (make-shape 1 2 3)) (shape-name 1) (resize! 1 1) (loan-debt (make-account 1)))

(display "done\n")
