;; SRFIs 128 and 162: the default comparator, and the other ready-made ones.

;; What `comparator-register-default!` was given, newest first.
(define %registered-comparators '())

;;; `(comparator-register-default! comparator)`: makes the default comparator use `comparator` for
;;; the objects that it accepts.
(define (comparator-register-default! comparator)
  (%check-comparator 'comparator-register-default! comparator)
  (unless (memq comparator %registered-comparators)
    (set! %registered-comparators (cons comparator %registered-comparators))))

;; The registered comparators from the one that accepts `object` on, or #f.
(define (%registration object)
  (and (not (or (symbol? object) (string? object) (char? object) (null? object)))
       (find-tail (lambda (comparator) ((%comparator-accepts comparator) object))
                  %registered-comparators)))

(define (%registered-comparator object)
  (cond ((%registration object) => car) (else #f)))

;; Objects of different types are ordered by this. It is 0 for a type that has no order.
(define (%type-rank object)
  (cond ((null? object) 1)
        ((pair? object) 2)
        ((boolean? object) 3)
        ((char? object) 4)
        ((string? object) 5)
        ((symbol? object) 6)
        ((number? object) 7)
        ((vector? object) 8)
        ((bytevector? object) 9)
        ((%registration object) => (lambda (comparators) (+ 9 (length comparators))))
        (else 0)))

(define (%default-compare a b)
  (if (and (exact-integer? a) (exact-integer? b))
      (%compare-reals a b)
      (let ((rank (%type-rank a)))
        (%first-difference (- rank (%type-rank b)) (%compare-within-type rank a b)))))

(define (%compare-within-type rank a b)
  (case rank
    ((0) (if (equal? a b) 0 (%error 'default-comparator "it has no order for" a b)))
    ((1) 0)
    ((2) (%first-difference (%default-compare (car a) (car b)) (%default-compare (cdr a) (cdr b))))
    ((3) (- (if a 1 0) (if b 1 0)))
    ((4) (- (char->integer a) (char->integer b)))
    ((5) (%compare-strings a b))
    ((6) (%compare-symbols a b))
    ((7) (%first-difference (%compare-reals (real-part a) (real-part b))
                            (%compare-reals (imag-part a) (imag-part b))))
    ((8) (%compare-indexed %default-compare vector-length vector-ref a b))
    ((9) (%compare-indexed - bytevector-length bytevector-u8-ref a b))
    (else ((%checked-compare 'default-comparator (%registered-comparator a)) a b))))

(define (%default-less? a b) (< (%default-compare a b) 0))

(define (%default-same? a b)
  (cond ((number? a) (and (number? b) (= a b)))
        ((eq? a b) #t)
        ((pair? a)
         (and (pair? b) (%default-same? (car a) (car b)) (%default-same? (cdr a) (cdr b))))
        ((vector? a) (and (vector? b) (%same-indexed? %default-same? vector-length vector-ref a b)))
        ((%registered-comparator a)
         => (lambda (comparator)
              (and (eq? comparator (%registered-comparator b))
                   ((%comparator-same comparator) a b))))
        (else (equal? a b))))

;; Only the start of a large structure is hashed, which also ends the walk of a cyclic one.
(define (%hash-structure object)
  (define budget 4096)
  (let onto ((code 1) (object object))
    (set! budget (- budget 1))
    (cond ((< budget 0) code)
          ((pair? object) (onto (onto (%hash-onto code 1) (car object)) (cdr object)))
          ((vector? object)
           (do ((index 0 (+ index 1))
                (code (%hash-onto code 2) (onto code (vector-ref object index))))
               ((or (= index (vector-length object)) (< budget 0)) code)))
          (else (%hash-onto code (default-hash object))))))

;;; `(default-hash obj)`: a hash that agrees with the default comparator.
(define (default-hash object)
  (cond ((exact-integer? object) (hash object))
        ((or (pair? object) (vector? object)) (%hash-structure object))
        ((number? object) (hash (%canonical-number object)))
        ((%registered-comparator object)
         => (lambda (comparator) ((%comparator-hasher 'default-hash comparator) object)))
        (else (hash object))))

;; Cheaper than `default-hash`, as a table mixes the bits of a hash and can find a symbol by itself.
(define (%default-coder object)
  (cond ((exact-integer? object) object)
        ((symbol? object) %absent)
        ((number? object)
         (let ((number (%canonical-number object)))
           (if (exact-integer? number) number (hash number))))
        (else (default-hash object))))

;;; `default-comparator`: compares objects of all the standard types, and of those registered.
(define default-comparator
  (%make-comparator %anything? %default-same? %default-less? default-hash %default-compare
                    %default-coder))

;;; `(make-default-comparator)`: `default-comparator`.
(define (make-default-comparator) default-comparator)

;; Numbers that are `=` but not `eqv?` need an order of their own here, or a mapping would take them
;; for one key.
(define (%comparator-of-equivalence same?)
  (define (compare a b)
    (if (same? a b)
        0
        (%first-difference (%default-compare a b) (%break-tie a b))))
  (%make-comparator %anything? same? (lambda (a b) (< (compare a b) 0)) default-hash compare #f))

(define (%break-tie a b)
  (define (written object)
    (let ((port (open-output-string)))
      (write object port)
      (get-output-string port)))
  (%first-difference (%compare-strings (written a) (written b))
                     (%error 'comparator "it has no order for these distinct objects:" a b)))

;;; `eq-comparator`: compares any objects with `eq?`.
(define eq-comparator (%comparator-of-equivalence eq?))

;;; `eqv-comparator`: compares any objects with `eqv?`.
(define eqv-comparator (%comparator-of-equivalence eqv?))

;;; `equal-comparator`: compares any objects with `equal?`.
(define equal-comparator (%comparator-of-equivalence equal?))

;;; `(make-eq-comparator)`: `eq-comparator`.
(define (make-eq-comparator) eq-comparator)

;;; `(make-eqv-comparator)`: `eqv-comparator`.
(define (make-eqv-comparator) eqv-comparator)

;;; `(make-equal-comparator)`: `equal-comparator`.
(define (make-equal-comparator) equal-comparator)

;;; `boolean-comparator`: compares booleans, with `#f` first.
(define boolean-comparator
  (make-comparator boolean? boolean=? (lambda (a b) (and (not a) b)) boolean-hash))

;;; `real-comparator`: compares real numbers.
(define real-comparator (make-comparator real? = < number-hash))

;;; `char-comparator`: compares characters.
(define char-comparator (make-comparator char? char=? char<? char-hash))

;;; `char-ci-comparator`: compares characters, ignoring case.
(define char-ci-comparator (make-comparator char? char-ci=? char-ci<? char-ci-hash))

;;; `string-comparator`: compares strings.
(define string-comparator (make-comparator string? string=? string<? string-hash))

;;; `string-ci-comparator`: compares strings, ignoring case.
(define string-ci-comparator (make-comparator string? string-ci=? string-ci<? string-ci-hash))

;;; `pair-comparator`: compares pairs, and their parts by the default comparator.
(define pair-comparator (make-pair-comparator default-comparator default-comparator))

;;; `list-comparator`: compares lists, and their elements by the default comparator.
(define list-comparator (make-list-comparator default-comparator list? null? car cdr))

;;; `vector-comparator`: compares vectors, and their elements by the default comparator.
(define vector-comparator
  (make-vector-comparator default-comparator vector? vector-length vector-ref))
