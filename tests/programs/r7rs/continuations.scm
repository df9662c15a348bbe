; Section 6.10: continuations, multiple values and dynamic-wind.
(import (scheme base) (scheme write))
(include "examples.inc")

(define (within note name thunk)
  (dynamic-wind (lambda () (note (list 'in name))) thunk (lambda () (note (list 'out name)))))

(define where (make-parameter 'top))

(examples
 (+ 1 (call-with-current-continuation (lambda (k) (* 100 (k 2))))) => 3
 (call/cc (lambda (k) (k 1 2))) gives (1 2)
 (call/cc (lambda (k) (k))) gives ()
 (eq? call/cc call-with-current-continuation) => #t
 (call-with-values (lambda () (values 1 2)) cons) => (1 . 2)
 (call-with-values (lambda () 1) list) => (1)
 (call-with-values values list) => ()
 (dynamic-wind list (lambda () (values 1 2)) list) gives (1 2)

 (notes-of (lambda (note) (within note 'a (lambda () (note 'body))))) => ((in a) body (out a))
 (notes-of (lambda (note)
             (call/cc (lambda (k)
                        (within note 'a (lambda () (within note 'b (lambda () (k 0)))))))))
 => ((in a) (in b) (out b) (out a))

 ;; A jump between two branches leaves their common wind alone.
 (notes-of
  (lambda (note)
    (within note 'trunk
            (lambda ()
              (let ((back (within note
                                  'a
                                  (lambda () (within note 'b (lambda () (call/cc values)))))))
                (when back (within note 'c (lambda () (back #f)))))))))
 => ((in trunk) (in a) (in b) (out b) (out a) (in c) (out c) (in a) (in b) (out b) (out a)
     (out trunk))

 ;; The thunks run with the parameters and the handler of the dynamic-wind call.
 (notes-of
  (lambda (note)
    (call/cc (lambda (k)
               (parameterize ((where 'wind))
                 (dynamic-wind list
                               (lambda () (parameterize ((where 'body)) (k 0)))
                               (lambda () (note (where)))))))
    (note (where))))
 => (wind top)
 (guard (outer (#t (list 'outer outer)))
   (call/cc (lambda (k)
              (dynamic-wind list
                            (lambda () (guard (inner (#t 'inner)) (k 0)))
                            (lambda () (raise 'late))))))
 => (outer late)

 ;; An after thunk that escapes is not run again.
 (notes-of (lambda (note)
             (call/cc (lambda (k)
                        (dynamic-wind list (lambda () (k 1)) (lambda () (note 'once) (k 2)))))))
 => (once)
 (call/cc 5) fails "procedure")

(misuses (dynamic-wind 1 list list) (dynamic-wind list 1 list) (dynamic-wind list list 1))

(display "done\n")
