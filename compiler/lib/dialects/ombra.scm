;; Ombra's procedures. A scope is an association list of the variables that are visible at a call.

(define-library (microlisp ombra)
  (export (rename %ombra+ +) (rename %ombra- -) (rename %ombra* *)
          (rename %ombra-cons cons) (rename %ombra-car car) (rename %ombra-cdr cdr)
          (rename %ombra-progn progn)))

(define (%ombra-fold who combine first rest)
  (unless (number? first) (%expected who "a number" first))
  (if (null? rest) first (%ombra-fold who combine (combine first (car rest)) (cdr rest))))

(define %ombra+ (named-lambda (+ first . rest) (%ombra-fold '+ %fl+ first rest)))
(define %ombra- (named-lambda (- first . rest) (%ombra-fold '- %fl- first rest)))
(define %ombra* (named-lambda (* first . rest) (%ombra-fold '* %fl* first rest)))

(define %ombra-progn
  (named-lambda (progn first . rest) (if (null? rest) first (last rest))))

;; Every pair starts a proper list, since nothing else can be made.
(define %ombra-cons
  (named-lambda (cons item items)
    (if (or (pair? items) (null? items)) (cons item items) (%expected 'cons "a list" items))))

(define %ombra-car
  (named-lambda (car items)
    (if (pair? items)
        (%ombra-evaluate (car items) (%dialect-state))
        (%expected 'car "a list that is not empty" items))))

(define %ombra-cdr
  (named-lambda (cdr items)
    (if (pair? items) (cdr items) (%expected 'cdr "a list that is not empty" items))))

;; Wraps the only operand of a call, so that the callee, if it is `car`, finds the scope.
(define (%ombra-in-scope operand scope)
  (%dialect-state scope)
  operand)

;; The list `(lambda parameters body)` can be called like the procedure that it describes.
(define (%ombra-operator value scope)
  (if (and (pair? value) (eq? (car value) 'lambda)) (%ombra-evaluate value scope) value))

(define (%ombra-evaluate datum scope)
  (cond ((and (symbol? datum) (assq datum scope)) => cdr)
        ((or (symbol? datum) (pair? datum) (null? datum)) (%ombra-compile datum scope '() '()))
        (else datum)))

;; Compiles `datum` as the body of a procedure of the variables in scope, and calls that.
(define (%ombra-compile datum scope names operands)
  (cond ((null? scope) (apply ((%eval (list 'lambda names datum) #t)) operands))
        ((memq (caar scope) names) (%ombra-compile datum (cdr scope) names operands))
        (else
         (%ombra-compile datum (cdr scope)
                         (cons (caar scope) names) (cons (cdar scope) operands)))))
