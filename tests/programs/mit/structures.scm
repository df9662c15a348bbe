; `define-structure`, and records whose fields go by name.
(include "../r7rs/examples.inc")

(define-structure account owner (balance 0) (number 7 read-only #t))
(define-structure (box3 (constructor cube-of (side #!optional height)) (constructor flat-box ())
                        (conc-name box/) (predicate is-box?) (copier #f))
  (side 1) (height (* 2 side)))
(define-structure (pet keyword-constructor (conc-name #f)) (kind 'cat) legs)
(define-structure (row (type vector) named copier) left right)
(define-structure (duo (type list)) left right)
(define tree (make-record-type 'tree '(left label right)))

(examples
 (let* ((original (make-account 'me 5 1)) (copy (copy-account original)))
   (set-account-balance! copy 6)
   (list (account? copy) (account? 'me) (account-balance original) (account-balance copy)
         (account-number copy)))
 => (#t #f 5 6 1)
 (map (lambda (each) (list (is-box? each) (box/side each) (box/height each)))
      (list (cube-of 3) (cube-of 3 4) (flat-box)))
 => ((#t 3 6) (#t 3 4) (#t 1 2))
 (let ((one (make-pet 'legs 4))) (set-legs! one 3) (list (kind one) (legs one))) => (cat 3)
 (make-pet 'wings 2) fails "not one of the keywords"
 (let ((one (copy-row (make-row 1 2)))) (list (row? one) (row? (vector 'a 1 2)) (row-right one)))
 => (#t #f 2)
 (changed (make-duo 1 2) (lambda (one) (set-duo-right! one (duo-left one)))) => (1 1)
 (let ((one ((record-constructor tree '(label)) 'a)))
   ((record-modifier tree 'right) one 'b)
   (list ((record-predicate tree) one) ((record-accessor tree 'label) one) ((record-accessor tree 2) one)))
 => (#t a b))

(misuses (account-owner 'me) (record-accessor tree 'colour))
