(define (show x) (write x) (newline))
(define-syntax swap!
  (syntax-rules () ((_ a b) (let ((held a)) (set! a b) (set! b held)))))
;; What a macro binds does not capture the user's names.
(show (let ((held 1) (other 2)) (swap! held other) (list held other)))
;; What the user binds does not capture the macro's names.
(show (let ((let 1) (set! 2)) (swap! let set!) (list let set!)))
(show (let ((x 'outer))
        (let-syntax ((get (syntax-rules () ((_) x))))
          (let ((x 'inner)) (list x (get))))))
;; A bound `else` or `=>` is an ordinary variable.
(show (let ((else #f)) (cond (else 'taken) (#t 'skipped))))
(show (let ((=> 1)) (cond (#t => 'plain))))
;; A literal matches by meaning, not by spelling.
(define-syntax into? (syntax-rules (into) ((_ into) #t) ((_ other) #f)))
(show (list (into? into) (let ((into 1)) (into? into))))
;; Each use gets names of its own.
(define-syntax bind-all
  (syntax-rules ()
    ((_ () (t ...)) (list t ...))
    ((_ (e rest ...) (t ...)) (let ((new e)) (bind-all (rest ...) (t ... new))))))
(show (bind-all (1 2 3) ()))
