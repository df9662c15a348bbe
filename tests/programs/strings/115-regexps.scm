; SRFI 115.
(import (scheme base) (scheme write) (scheme regex) (scheme charset))
(include "../r7rs/examples.inc")

(define (found . operands)
  (let ((match (apply regexp-search operands))) (and match (regexp-match->list match))))
(define (accepted pattern . texts) (map (lambda (text) (regexp-matches? pattern text)) texts))
(define (starts pattern text)
  (reverse (regexp-fold pattern
                        (lambda (index match text all)
                          (cons (regexp-match-submatch-start match 0) all))
                        '() text)))
(define date (regexp-search (rx (-> year (= 4 num)) ,#\- ($ (+ num)) (? ($ "!"))) "on 1999-12"))

(examples
 (list (regexp? (rx)) (regexp? "a") (regexp-match? date) (regexp-match? #f)) => (#t #f #t #f)
 (list (regexp-match-count date) (regexp-match-submatch date 'year) (regexp-match-submatch date 3)
       (regexp-match-submatch-start date 2) (regexp-match-submatch-end date 'year))
 => (3 "1999" #f 8 7)
 (regexp-match-submatch (regexp-matches '(or (-> x "a") (-> x "b")) "b") 'x) => "b"
 (regexp->sre (regexp '(* "a"))) => (* "a")
 (accepted (char-set->sre (string->char-set "abd")) "b" "c" "d") => (#t #f #t)

 ;; Preference.
 (list (found '(or "a" "ab") "ab") (regexp-matches? '(or "a" "ab") "ab")) => (("a") #t)
 (found '(: ($ (* any)) "," ($ (*? any)) ",") "a,b,c,d") => ("a,b,c," "a,b" "c")
 (found '(: ($ (?? "a")) ($ (**? 1 3 "a")) ($ (** 0 2 "a"))) "aaaa") => ("aaa" "" "a" "aa")
 (found '(+ (or ($ "a") ($ "bc"))) "xabca") => ("abca" "a" "bc")
 (found '(: (* (* "a")) (w/nocapture ($ "b"))) "aab") => ("aab")
 (accepted '(>= 2 "ab") "ab" "abab" "ababab") => (#f #t #t)
 (list (found '(or) "a") (found '(:) "a")) => (#f (""))

 ;; Sets and case.
 (accepted '(* (- (/ "az" #\0 #\9) ("xy") (& alpha (/ "ac")))) "d9z" "x" "b") => (#t #f #f)
 (accepted `(or ,char-set:digit (~ ascii)) "1" "λ" "a") => (#t #t #f)
 (accepted '(w/nocase "σk" (/ "ab") (w/case "x")) "ς\x212a;Bx" "ΣKaX") => (#t #f)
 (accepted '(w/nocase (~ ("a"))) "A" "b") => (#f #t)
 (accepted '(w/ascii (w/nocase (or "k" "é" (~ alpha)))) "K" "\x212a;" "é" "É" "1")
 => (#t #f #t #f #t)
 (accepted '(: lower upper title punct symbol graph print space cntrl xdigit nonl alnum)
           "aBǅ!+# \t\x0;fx1")
 => (#t)

 ;; Positions. Nothing outside the range is seen.
 (list (starts 'bol "a\r\nb\n") (starts 'eol "a\r\nb\n")) => ((0 3 5) (1 4 5))
 (list (starts 'bow "a_λ b") (starts 'eow "a_λ b") (starts 'nwb "ab ")) => ((0 4) (3 5) (1 3))
 (list (found '(: bos bow "b" eos) "abc" 1 2) (found '(: (look-behind "a") "b") "ab" 1))
 => (("b") #f)
 (list (regexp-extract 'word "one, 2b") (regexp-extract '(word+ alpha) "one, 2b"))
 => (("one" "2b") ("one"))
 (map string-length
      (regexp-extract 'grapheme
                      (string-append "e\x301;\r\n" (make-string 5 #\x1f1e6)
                                     "\x1f469;\x1f3fd;\x200d;\x1f680;")))
 => (2 2 2 2 1 4)
 (starts '(look-ahead (* "a") "b") "aabab") => (0 1 2 3 4)
 (found '(: (* (look-ahead (* (or "a" "b")) "c") any) "c") "abac") => ("abac")
 (found '(: (look-ahead ($ (+ alpha))) any "b") "xab") => ("ab" "ab")
 (found '(: (look-behind ($ (+ num)) "-") (neg-look-ahead "a") alpha) "1-a 23-b") => ("b" "23")
 (found '(: (neg-look-behind "a") "b" any) "ab1cb2") => ("b2")
 (found '(: (-> q ("'|")) (* any) (backref q)) "x|a'b|'") => ("|a'b|" "|")
 (found '(: ($ (+ alpha)) (* (? "-")) (w/nocase (backref 1)) eos) "xab--AB") => ("ab--AB" "ab")

 (regexp-fold '(+ num) (lambda (index match text all) (cons index all)) '() "a1b22c"
              (lambda (index match text all) `(,index ,match ,@all)) 1)
 => (5 #f 2 1)
 (list (regexp-split '(* ",") ",a,,b") (regexp-split "," "a,b,c" 1 4) (regexp-split "," ""))
 => (("" "a" "b") ("" "b" "") (""))
 (list (regexp-partition '(+ num) "1a2") (regexp-partition 'num "a")) => (("" "1" "a" "2") ("a"))
 (list (regexp-replace 'num "a1b2" "#") (regexp-replace 'num "a1b2" "#" 0 #f 1)
       (regexp-replace '(-> n num) "xa1bx" '(post n 0 pre) 1 4) (regexp-replace 'num "a1" "" 0 2 1))
 => ("a#b2" "a1b#" "ab11ab" "a1")
 (list (regexp-replace-all '(* "x") "axb" "-") (regexp-replace-all '(: bos "a") "aa" "b")
       (regexp-replace-all 'bol "a\nb" "> ")
       (regexp-replace-all 'num "a1" (lambda (match) "one")))
 => ("-a--b-" "ba" "> a\n> b" "aone")

 (map valid-sre?
      '((: "a") (frob) frob (: . "a") (** 2 1 "a") (= x "a") (/ "a") (/ "ba") (~ "ab") (backref 1)
        (-> 1 "a") (-) 1 () ("a" "b")))
 => (#t #f #f #f #f #f #f #f #f #f #f #f #f #f #f)
 (regexp (let ((loop (list '* #f))) (set-car! (cdr loop) loop) loop)) fails "nested more than 200")

(misuses
 (regexp 'frob) (regexp-search '(frob) "a") (regexp-matches "a" 1) (regexp-split "a" "a" 2)
 (regexp-match-submatch date 4) (regexp-match-submatch date 'month) (regexp-match->list #f)
 (regexp-replace "a" "a" 1) (regexp-replace-all "a" "a" #t) (regexp-fold "a" 1 2 "a")
 (char-set->sre "a"))

(display "done\n")
