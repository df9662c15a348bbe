; SRFI 116.
(import (scheme base) (scheme write) (srfi 1) (srfi 69) (scheme comparator) (scheme ilist))
(include "../r7rs/examples.inc")

;; `(ilists expression => (datum ...) ...)`: the values are the data, made of ipairs.
(define-syntax ilists
  (syntax-rules (=>)
    ((_) #t)
    ((_ expression => data . rest)
     (begin (expect-values 'expression (lambda () expression) (map tree->itree 'data))
            (ilists . rest)))))

(define sample (iq 1 3 4 5))
(define rows (iq (1 2 3 4 5) (6 7 8 9 10)))
(define entries (iq (a . 1) (2.5 . 2) ("c" . 3)))
(define (decrement n) (- n 1))

(ilists
 (values (ipair 1 2) (xipair 1 2) (ipair* 1 2 3) (ilist 1 2)) => ((1 . 2) (2 . 1) (1 2 . 3) (1 2))
 (values (make-ilist 2 'a) (ilist-tabulate 2 -) (iiota 2 5 3)) => ((a a) (0 -1) (5 8))
 (ilist-copy (iq 1 . 2)) => ((1 . 2))
 (values (icar sample) (icdr sample)) => (1 (3 4 5))
 (icar+icdr sample) => (1 (3 4 5))
 (values (replace-icar (iq 1 2) 0) (replace-icdr (iq 1 2) 0)) => ((0 2) (1 . 0))
 (values (ilist-ref sample 2) (ilast sample) (last-ipair sample)) => (4 5 (5))
 (values (itake sample 1) (idrop sample 3) (ilist-tail sample 4)) => ((1) (5) ())
 (values (itake-right sample 1) (idrop-right (iq 1 2 . 3) 1)) => ((5) (1))
 (isplit-at sample 2) => ((1 3) (4 5))
 (values (ilength sample) (ireverse sample) (iappend-reverse (iq 1 2) 3)) => (4 (5 4 3 1) (2 1 . 3))
 (values (iappend) (iappend (iq 1) '() (iq 2) 3) (iconcatenate (iq (1) (2))))
 => (() (1 2 . 3) (1 2))
 (izip sample (iq a b)) => (((1 a) (3 b)))
 (iunzip1 rows) => ((1 6))
 (iunzip2 rows) => ((1 6) (2 7))
 (iunzip3 rows) => ((1 6) (2 7) (3 8))
 (iunzip4 rows) => ((1 6) (2 7) (3 8) (4 9))
 (iunzip5 rows) => ((1 6) (2 7) (3 8) (4 9) (5 10))
 (values (icount odd? sample) (icount < sample (iq 2 2))) => (3 1)
 (values (ifold ipair '() sample) (ifold ipair* '() sample (iq a b))) => ((5 4 3 1) (3 b 1 a))
 (ifold-right ipair* 'z sample (iq a b)) => ((1 a 3 b . z))
 (values (ipair-fold ipair '() (iq 1 2)) (ipair-fold-right ipair '() (iq 1 2)))
 => (((2) (1 2)) ((1 2) (2)))
 (values (ireduce - 0 sample) (ireduce-right - 0 sample) (ireduce - 0 '())) => (3 -3 0)
 (values (iunfold zero? - decrement 2 ilist) (iunfold-right zero? - decrement 2 'z))
 => ((-2 -1 0) (-1 -2 . z))
 (values (imap + sample (iq 1 1)) (imap-in-order - (iq 1))) => ((2 4) (-1))
 (values (iappend-map iiota (iq 1 2)) (ifilter-map values (iq 1 #f))) => ((0 0 1) (1))
 (values (ifilter odd? sample) (iremove odd? sample)) => ((1 3 5) (4))
 (ipartition odd? sample) => ((1 3 5) (4))
 (values (ifind even? sample) (ifind zero? sample) (ifind-tail even? sample)) => (4 #f (4 5))
 (values (itake-while odd? sample) (idrop-while odd? sample)) => ((1 3) (4 5))
 (ispan odd? sample) => ((1 3) (4 5))
 (ibreak odd? sample) => (() (1 3 4 5))
 (values (iany > sample (iq 1 1)) (ievery - sample) (ilist-index even? sample)) => (#t -5 2)
 (values (imember (iq a) (iq 1 (a))) (imember 3 sample <) (imemq 'a (iq a)) (imemv 2 sample))
 => (((a)) (4 5) (a) #f)
 (values (idelete 3 sample) (idelete 3 sample <) (idelete-duplicates (iq 1 2 1. 1) =))
 => ((1 4 5) (1 3) (1 2))
 (values (iassq 'a entries) (iassv 2.5 entries) (iassoc "c" entries))
 => ((a . 1) (2.5 . 2) ("c" . 3))
 (ialist-cons 'z 0 (ialist-delete "c" (icdr entries))) => (((z . 0) (2.5 . 2)))
 (values (pair->ipair '(1 . 2)) (list->ilist '(1 2 . 3))) => ((1 . 2) (1 2 . 3))
 (gtree->itree (list (ilist '(1)))) => ((((1)))))

(define (order comparator a b) (comparator-if<=> comparator a b '< '= '>))

(examples
 (list (ipair? sample) (ipair? '(1)) (pair? sample) (not-ipair? '(1))) => (#t #f #f #t)
 (map ilist? (list '() sample (iq 1 . 2) '(1))) => (#t #t #f #f)
 (map dotted-ilist? (list sample (iq 1 . 2) 1)) => (#f #t #t)
 (map null-ilist? (list '() sample)) => (#t #f)
 (list (ilist= = (iq 1) (iq 1.)) (ilist= = (iq 1) sample)) => (#t #f)
 (map (lambda (nth) (nth (iiota 10)))
      (list ifirst isecond ithird ifourth ififth isixth iseventh ieighth ininth itenth))
 => (0 1 2 3 4 5 6 7 8 9)
 (notes-of (lambda (note) (ifor-each note sample))) => (1 3 4 5)
 (notes-of (lambda (note) (ipair-for-each (lambda (pair) (note (ilength pair))) sample)))
 => (4 3 2 1)
 (list (ipair->pair (iq 1 . 2)) (ilist->list (iq 1 2 . 3))) => ((1 . 2) (1 2 . 3))
 (list (itree->tree (iq (1) 2)) (gtree->tree (list (ilist '(1))))) => (((1) 2) (((1))))
 (iapply list 1 2 (iq 3)) => (1 2 3)
 (let ((port (open-output-string))) (write (iq "a" (1) . 2) port) (get-output-string port))
 => "#<ilist \"a\" #<ilist 1> . 2>"

 (list (equal? (iq "a" (1)) (iq "a" (1))) (equal? (iq 1 2) (iq 1 3)) (equal? (iq 1) '(1)))
 => (#t #f #f)
 (hash-table-ref (alist->hash-table (list (cons (iq "a" 1) 'found))) (iq "a" 1)) => found

 (orders (lambda (a b) (order ipair-comparator a b)) (iq 1 (2)) (iq 1 (2 0))) => (< = >)
 (orders (lambda (a b) (order ilist-comparator a b)) (iq 1 9) (iq 2)) => (< = >)
 (= (comparator-hash ilist-comparator (iq (1))) (comparator-hash ilist-comparator (iq (1.)))) => #t
 (order (make-ilist-comparator char-ci-comparator) (iq #\a) (iq #\A)) => =
 (order (make-ipair-comparator real-comparator char-comparator) (iq 1 . #\b) (iq 1 . #\a)) => >
 (order (make-icar-comparator real-comparator) (iq 1 . 9) (iq 1 . 0)) => =
 (order (make-icdr-comparator real-comparator) (iq 1 . 9) (iq 2 . 0)) => >
 (<? (make-improper-ilist-comparator real-comparator) '() (iq 1 . 2) (iq 1 . 3) 0 1) => #t)

;; Each composition must take the same part of a full tree as the one for ordinary pairs.
(define tree (let grow ((n 1)) (if (< n 16) (cons (grow (* 2 n)) (grow (+ (* 2 n) 1))) n)))
(define compositions
  (list icaar icadr icdar icddr icaaar icaadr icadar icaddr icdaar icdadr icddar icdddr icaaaar
        icaaadr icaadar icaaddr icadaar icadadr icaddar icadddr icdaaar icdaadr icdadar icdaddr
        icddaar icddadr icdddar icddddr))
(define ordinary-compositions
  (list caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar
        caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar
        cddddr))
(examples
 (every (lambda (ours theirs) (equal? (ours (tree->itree tree)) (tree->itree (theirs tree))))
        compositions ordinary-compositions)
 => #t)

(misuses (icar '(1)) (icddr (iq 1)) (ithird (iq 1 2)) (itake sample 5) (ilast '()) (imap - '(1))
         (ilength (iq 1 . 2)) (iany zero? '(1)) (iassq 'a sample) (iapply + '(1)) (null-ilist? 1))
