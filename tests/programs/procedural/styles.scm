; The kinds of transformer share one hygiene.
(define (show x) (write x) (newline))
(define-syntax swap-ir!
  (ir-macro-transformer
   (lambda (form inject compare)
     (let ((a (cadr form)) (b (caddr form)))
       `(let ((tmp ,a)) (set! ,a ,b) (set! ,b tmp))))))
(define-syntax swap-sc!
  (sc-macro-transformer
   (lambda (form environment)
     (let ((a (close-syntax (cadr form) environment)) (b (close-syntax (caddr form) environment)))
       `(let ((tmp ,a)) (set! ,a ,b) (set! ,b tmp))))))
(define-syntax swap-rsc!
  (rsc-macro-transformer
   (lambda (form environment)
     (let ((a (cadr form)) (b (caddr form)) (own (lambda (name) (close-syntax name environment))))
       (let ((tmp (own 'tmp)))
         `(,(own 'let) ((,tmp ,a)) (,(own 'set!) ,a ,b) (,(own 'set!) ,b ,tmp)))))))
(defmacro swap-old! (a b)
  (let ((tmp (gensym))) `(let ((,tmp ,a)) (set! ,a ,b) (set! ,b ,tmp))))
(define-syntax try
  (syntax-rules ()
    ((_ swap! name) (let ((name 1) (tmp 2) (g1 3)) (swap! name tmp) (swap! tmp g1) (list name tmp g1)))))
(show (list (try swap-ir! tmp) (try swap-sc! tmp) (try swap-rsc! tmp) (try swap-old! tmp)))

(define-syntax if-ir
  (ir-macro-transformer
   (lambda (form inject compare)
     (if (compare (cadr form) 'else)
         (caddr form)
         `(let ((,(inject 'it) ,(cadr form))) (and ,(inject 'it) ,(caddr form)))))))
(define-syntax if-sc
  (sc-macro-transformer
   (lambda (form environment)
     (if (identifier=? environment (cadr form) environment 'else)
         (close-syntax (caddr form) environment)
         `(let ((it ,(close-syntax (cadr form) environment)))
            (and it ,(make-syntactic-closure environment '(it) (caddr form))))))))
(show (let ((and list)) (list (if-ir 3 (* it it)) (if-sc 4 (* it it)) (if-ir else 1) (if-sc else 2))))

(define-syntax kinds
  (er-macro-transformer
   (lambda (form rename compare)
     (list (rename 'quote)
           (list (identifier? (cadr form)) (eq? (rename 'x) (rename 'x))
                 (strip-syntactic-closures (rename 'x)))))))
(show (kinds name))
(define-syntax (short form) (syntax-case form () ((_ x) #'(list x x))))
(show (car (short '#0=(a . #0#))))
