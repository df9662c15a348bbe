; `module`, `import` in a body, `alias`, and values that exist while expanding.
(include "../r7rs/examples.inc")

(define total 'outer)
(module (next! (twice step))
  (define total 0)
  (define (step) (set! total (+ total 1)) total)
  (define (next!) (step))
  (define-syntax twice (syntax-rules () ((_) (begin (step) (step)))))
  (indirect-export twice step)
  (set! total 10))

(module shapes (make-square square-side area)
  (import (only (srfi 1) first))
  (define-record-type square (fields side))
  (define (area shape) (first (list (* (square-side shape) (square-side shape))))))

(define (area shape) 'mine)
(define (fifth items) 'mine)

(define-syntax define-counted
  (syntax-rules ()
    ((_ name) (begin (module hidden (name) (define calls 7) (define (name) calls)) (import hidden)))))
(define-counted seven)

(library (tools) (export) (import (chezscheme))
  (export double (import (only (rnrs) fx+)))
  (module (double) (define factor 2) (define (double n) (* factor n))))

(meta define uses 0)
(meta define (count-use!) (set! uses (+ uses 1)) uses)
(meta set! uses 100)
(define-syntax use-number (lambda (form) (count-use!)))
(define first-use (use-number))

(define-syntax colours (make-compile-time-value '(red green)))
(define unit)
(define length-of-day 24)
(define-property length-of-day unit 'hours)
(define-syntax look
  (lambda (form)
    (lambda (lookup)
      (syntax-case form ()
        ((keyword name ...) #`'#,(datum->syntax #'keyword (apply lookup #'(name ...))))))))

(examples
 (let* ((one (next!)) (other (twice))) (list one other total)) => (11 13 outer)
 (let () (import shapes) (area (make-square 3))) => 9
 (let () (import (prefix (only shapes area make-square) s:)) (list (s:area (s:make-square 2)) (area 1)))
 => (4 mine)
 (square 5) => 25
 (list (let () (import (srfi 1)) (fifth '(1 2 3 4 5))) (fifth '())) => (5 mine)
 (seven) => 7
 (let ((base 5))
   (module (odd-depth?)
     (module (even-depth?) (define (even-depth? n) (or (= n base) (odd-depth? (- n 1)))))
     (define (odd-depth? n) (and (> n base) (even-depth? (- n 1)))))
   (map odd-depth? '(5 6 7)))
 => (#f #t #f)
 (let () (import (rename (tools) (fx+ plus))) (plus (double 4) 1)) => 9
 (let ((old 1)) (import (only scheme alias)) (alias new old) (set! new 2) old) => 2
 first-use => 101
 (let () (meta define local 6) (define-syntax get (lambda (form) (* local 7))) (get)) => 42
 (list (look colours) (look car) (look length-of-day unit) (look length-of-day car))
 => ((red green) #f hours #f)
 (list (let () (define-property length-of-day unit 'minutes) (look length-of-day unit))
       (let ((length-of-day 0)) (look length-of-day unit))
       (look length-of-day unit))
 => (minutes #f hours))

;; A transformer hands a procedure and a record to the code of others.
(meta define-record-type factor (fields value))
(define-syntax define-scaler
  (lambda (form)
    (syntax-case form ()
      ((_ name keeper amount)
       (let ((kept (make-factor (datum amount))))
         #`(begin
             (define-syntax keeper (lambda (use) (factor-value '#,kept)))
             (define-syntax name '#,(lambda (use) #`(* #,(factor-value kept) #,(cadr use))))))))))
(define-scaler triple three 3)
(examples (list (triple 5) three) => (15 3))

;; A nongenerative record type that is made while expanding is the same type when the program runs.
(define-record-type shape (nongenerative #{shape test-1}) (fields name))
(define-syntax define-subtype
  (lambda (form)
    (let ((type (make-record-type-descriptor 'circle (record-type-descriptor shape) (gensym) #f #f
                                             '#((mutable radius)))))
      (syntax-case form ()
        ((_ make radius)
         #`(begin
             (define make (record-constructor '#,(make-record-constructor-descriptor type #f #f)))
             (define radius (record-accessor '#,type 0))))))))
(define-subtype make-circle circle-radius)
(examples (let ((one (make-circle 'wheel 2))) (list (shape-name one) (circle-radius one))) => (wheel 2))

;; A module within a transformer does not set its templates apart from the others.
(define-syntax square-of
  (lambda (form)
    (module (product) (define (product) #'(* held held)))
    #`(let ((held #,(cadr form))) #,(product))))
(examples (square-of 6) => 36)
