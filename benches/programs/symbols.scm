;; Symbolic data: a formula is differentiated and evaluated, with case, map, assq and quasiquote.
(import (scheme base) (scheme write))

(define (derive formula)
  (cond ((number? formula) 0)
        ((symbol? formula) (if (eq? formula 'x) 1 0))
        (else
         (let ((operands (cdr formula)))
           (case (car formula)
             ((+ - negate) (cons (car formula) (map derive operands)))
             ((square) `(* (* 2 ,(car operands)) ,(derive (car operands))))
             ((*) `(+ (* ,(derive (car operands)) ,(cadr operands))
                      (* ,(car operands) ,(derive (cadr operands)))))
             (else (error "unknown operator" formula)))))))

(define (evaluate formula bindings)
  (cond ((number? formula) formula)
        ((symbol? formula) (cdr (assq formula bindings)))
        (else
         (let ((operands (map (lambda (part) (evaluate part bindings)) (cdr formula))))
           (case (car formula)
             ((+) (apply + operands))
             ((-) (- (car operands) (cadr operands)))
             ((*) (* (car operands) (cadr operands)))
             ((negate) (- (car operands)))
             ((square) (* (car operands) (car operands)))
             (else (error "unknown operator" formula)))))))

;; With a = 3, b = 5 and c = 7, its second derivative is 18x - 50.
(define cubic '(+ (* a (* x (square x))) (negate (square (- (* b x) c))) c))

(define result
  (do ((x 0 (+ x 1))
       (total 0 (+ total (evaluate (derive (derive cubic)) `((a . 3) (b . 5) (c . 7) (x . ,x))))))
      ((= x 30000) total)))

(display (if (equal? result 8098230000) "ok" result))
(newline)
