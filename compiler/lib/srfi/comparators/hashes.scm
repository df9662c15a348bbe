;; SRFI 128: hash procedures. Each takes a bound as those of SRFI 69 do.

(define (%hash-of-type who accepts? expected object optional-bound)
  (cond ((not (accepts? object)) (%expected who expected object))
        ((null? optional-bound) (hash object))
        (else (hash object (%optional who optional-bound #f)))))

;;; `(boolean-hash boolean [bound])`: a hash of a boolean.
(define (boolean-hash object . bound)
  (%hash-of-type 'boolean-hash boolean? "a boolean" object bound))

;;; `(char-hash char [bound])`: a hash that agrees with `char=?`.
(define (char-hash object . bound) (%hash-of-type 'char-hash char? "a character" object bound))

;;; `(char-ci-hash char [bound])`: a hash that agrees with `char-ci=?`.
(define (char-ci-hash object . bound)
  (%hash-of-type 'char-ci-hash char? "a character"
                 (if (char? object) (char-foldcase object) object)
                 bound))

;;; `(symbol-hash symbol [bound])`: a hash of a symbol.
(define (symbol-hash object . bound) (%hash-of-type 'symbol-hash symbol? "a symbol" object bound))

;; One number for all that are `=`.
(define (%canonical-number number)
  (define (canonical part) (if (finite? part) (exact part) part))
  (cond ((exact? number) number)
        ((zero? (imag-part number)) (canonical (real-part number)))
        ((finite? number) (exact number))
        (else +inf.0)))

;;; `(number-hash z [bound])`: a hash that agrees with `=`.
(define (number-hash object . bound)
  (%hash-of-type 'number-hash number? "a number"
                 (if (number? object) (%canonical-number object) object)
                 bound))

;; The hash of a sequence with one more part. Both are cut to 40 bits, so the sum is a fixnum.
(define (%hash-onto code part)
  (bitwise-and (+ (* code 65599) (bitwise-and part #xffffffffff)) #xffffffffff))

;;; `(hash-bound)`: a number that a hash need not exceed.
(define-syntax hash-bound
  (syntax-rules () ((_) #x100000000)))

;;; `(hash-salt)`: a number to mix into a hash. It is the same on every run; each hash table has a
;;; random salt of its own.
(define-syntax hash-salt
  (syntax-rules () ((_) #x9e3779b9)))
