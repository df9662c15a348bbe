; SRFIs 34 and 35.
(import (scheme base) (scheme write) (srfi 34) (srfi 35))
(include "../r7rs/examples.inc")

(define-condition-type &place &error place? (line place-line))
(define-condition-type &typo &place typo? (word typo-word))
(define &hint (make-condition-type 'hint &place '(advice)))
(define typo (make-condition &typo 'word "teh" 'line 3))
(define both (condition (&typo (line 7) (word "adn")) (&hint (advice "and"))))

(examples
 (map condition-type? (list &hint &condition typo)) => (#t #t #f)
 (list (place? typo) (error? typo) (place-line typo) (typo-word typo)) => (#t #t 3 "teh")
 (list (condition-has-type? both &hint) (condition-has-type? typo &hint)) => (#t #f)
 (list (condition-ref both 'advice) (place-line (extract-condition both &hint))) => ("and" 7)
 (typo? (extract-condition typo &place)) => #f
 (condition-ref (make-compound-condition typo both) 'line) => 3
 (guard (raised ((message-condition? raised) (condition-message raised)))
   (raise (condition (&message (message "late")) (&serious))))
 => "late"
 (guard (raised ((error? raised) (condition-ref raised 'message))) (error "from R7RS"))
 => "from R7RS")

(misuses (make-condition &typo 'line 1) (make-condition &place 'line 1 'other 2)
         (make-condition &place 'line) (condition-ref typo 'advice) (extract-condition typo &hint)
         (make-condition-type 'bad 1 '()) (make-compound-condition 1) (condition (&hint (advice 1))))

(display "done\n")
