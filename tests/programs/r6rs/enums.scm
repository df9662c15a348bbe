; R6RS's enumerations.
(import (except (scheme base) error bytevector-copy! utf8->string let-syntax letrec-syntax)
        (scheme write) (scheme eval) (rnrs enums))
(include "../r7rs/examples.inc")

(define-enumeration suit (clubs diamonds hearts spades) suits)
(define red (suits hearts diamonds))
(define others (make-enumeration '(spades stars hearts spades)))
(define many (make-enumeration (do ((n 99 (- n 1))
                                    (names '() (cons (string->symbol (number->string n)) names)))
                                   ((< n 0) names))))

(examples
 (let ((hearts 1)) (suit hearts)) => hearts
 (enum-set->list red) => (diamonds hearts)
 (enum-set->list (suits)) => ()
 (enum-set->list others) => (spades stars hearts)
 (enum-set->list (enum-set-universe red)) => (clubs diamonds hearts spades)
 (map (enum-set-indexer red) '(clubs spades stars)) => (0 3 #f)
 (enum-set->list ((enum-set-constructor many) '(|99| |3|))) => (|3| |99|)
 (map (lambda (name) (enum-set-member? name red)) '(hearts clubs stars)) => (#t #f #f)
 (list (enum-set-subset? (suits hearts) red) (enum-set-subset? red (suits hearts))) => (#t #f)
 (enum-set-subset? (make-enumeration '(hearts)) red) => #t
 (enum-set-subset? (suits hearts) others) => #f
 (enum-set=? others (make-enumeration '(hearts stars spades))) => #t
 (enum-set=? red (suits hearts)) => #f
 (enum-set->list (enum-set-union red (suits clubs))) => (clubs diamonds hearts)
 (enum-set->list (enum-set-intersection red (suits clubs hearts))) => (hearts)
 (enum-set->list (enum-set-difference red (suits clubs hearts))) => (diamonds)
 (enum-set->list (enum-set-complement red)) => (clubs spades)
 (enum-set->list (enum-set-projection (enum-set-universe red) others)) => (spades hearts)
 ((enum-set-constructor red) '(stars)) fails "a symbol of the universe"
 (eval '(let () (define-enumeration side (left right) sides) (lambda () (sides left top)))
       (environment '(rnrs)))
 fails "top")

(misuses (make-enumeration '(1)) (enum-set-union red others) (enum-set->list 1)
         (enum-set-member? 1 red) (enum-set-complement '()))

(display "done\n")
