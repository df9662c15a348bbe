; Each of these would take quadratic time or worse with plain backtracking, or with copying.
; run: --fuel 100000000
; skip: stress
; skip: debug
(import (scheme base) (scheme write) (srfi 115))
(include "../r7rs/examples.inc")

(define size 200000)
(define letters (make-string size #\a))

(examples
 (regexp-search '(: (* (or "a" "aa" (* "a"))) "b") letters) => #f
 (regexp-search '(: (+ ($ (+ any))) "b") letters) => #f
 (regexp-search '(: (look-ahead (* "a") eos) "b") letters) => #f
 (regexp-search '(: (look-ahead (* "a") eos) "ab") letters) => #f
 (regexp-search '(: (look-behind bos (* "a")) "ab") letters) => #f
 (regexp-matches? '(* (neg-look-ahead (* any) "b") "a") letters) => #t
 (length (regexp-extract 'grapheme (make-string 2000 #\x1f1e6))) => 1000
 (regexp-matches? '(* grapheme) (make-string size #\x1f1e6)) => #t
 (let ((letter (rx "a")) (digit (rx bos num)))
   (do ((index 0 (+ index 1))
        (total 0 (if (or (regexp-search digit letters index) (regexp-search letter letters index))
                     (+ total 1)
                     total)))
       ((= index size) total)))
 => 200000
 (regexp '(= 100000 (= 100000 "ab"))) fails "too large"
 (regexp (do ((n 0 (+ n 1)) (sre "a" (list ': sre sre))) ((= n 100) sre))) fails "too large")

(display "done\n")
