;; SRFI 14. A set never changes, so each procedure with `!` is a second name for the one without.

(define (%check-char-set who object)
  (unless (char-set? object) (%expected who "a character set" object)))

(define (%check-char-sets who sets) (for-each (lambda (set) (%check-char-set who set)) sets))

;; `set` with the members of the optional last operand.
(define (%with-base-set who set operands)
  (let ((base (%optional who operands char-set:empty)))
    (%check-char-set who base)
    (%char-set-union set base)))

(define (%list->char-set who characters)
  (%check-characters who characters)
  (%char-set-of (list->string characters)))

;;; `(char-set char ...)`: the set of its operands.
(define (char-set . characters)
  (for-each (lambda (character) (%check-char 'char-set character)) characters)
  (%char-set-of (list->string characters)))

;;; `(list->char-set chars [base])`: the set of the characters in a list, and those of `base`.
(define (list->char-set characters . base)
  (%with-base-set 'list->char-set (%list->char-set 'list->char-set characters) base))

;;; `(string->char-set string [base])`: the set of its characters, and those of `base`.
(define (string->char-set text . base)
  (%checked-string-length 'string->char-set text)
  (%with-base-set 'string->char-set (%char-set-of text) base))

;;; `(ucs-range->char-set start end [error? [base]])`: the set of the characters with codes from
;;; `start` up to `end`, and those of `base`. Every character exists, so `error?` has no effect.
(define (ucs-range->char-set start end . operands)
  (%check-count 'ucs-range->char-set end)
  (%check-index 'ucs-range->char-set start 0 end)
  (%with-base-set 'ucs-range->char-set
                  (%char-set-range (min start #x110000) (min end #x110000))
                  (if (pair? operands) (cdr operands) '())))

;;; `(->char-set obj)`: a string, a character or a character set, as a set.
(define (->char-set object)
  (cond ((char-set? object) object)
        ((string? object) (%char-set-of object))
        ((char? object) (%char-set-of (string object)))
        (else (%expected '->char-set "a string, a character or a character set" object))))

;;; `(char-set-copy set)`: the set itself, since none can be changed.
(define (char-set-copy set)
  (%check-char-set 'char-set-copy set)
  set)

;;; `(char-set-unfold stop? mapper successor seed [base])`: the set of what `mapper` gives for each
;;; seed until one satisfies `stop?`, and the members of `base`.
(define (char-set-unfold stop? mapper successor seed . base)
  (for-each (lambda (proc) (%check-procedure 'char-set-unfold proc)) (list stop? mapper successor))
  (let next ((seed seed) (characters '()))
    (if (stop? seed)
        (%with-base-set 'char-set-unfold (%list->char-set 'char-set-unfold characters) base)
        (let ((character (mapper seed)))
          (next (successor seed) (cons character characters))))))

;; A cursor is the member that it points at, or #f at the end.
(define (%char-set-after set character) (%char-set-next set (+ (char->integer character) 1)))

;;; `(char-set-cursor set)`: a cursor at its first member.
(define (char-set-cursor set)
  (%check-char-set 'char-set-cursor set)
  (%char-set-next set 0))

(define (%check-char-set-cursor who set cursor)
  (%check-char-set who set)
  (unless (and (char? cursor) (char-set-contains? set cursor))
    (%expected who "a cursor at a member of the set" cursor)))

;;; `(char-set-ref set cursor)`: the member at `cursor`.
(define (char-set-ref set cursor)
  (%check-char-set-cursor 'char-set-ref set cursor)
  cursor)

;;; `(char-set-cursor-next set cursor)`: a cursor at the next member, or past the last.
(define (char-set-cursor-next set cursor)
  (%check-char-set-cursor 'char-set-cursor-next set cursor)
  (%char-set-after set cursor))

;;; `(end-of-char-set? cursor)`: whether `cursor` is past the last member.
(define (end-of-char-set? cursor) (not cursor))

;; `proc` is the user's procedure, which `combine` calls.
(define (%char-set-fold who proc set seed combine)
  (%check-procedure who proc)
  (%check-char-set who set)
  (do ((member (%char-set-next set 0) (%char-set-after set member))
       (result seed (combine member result)))
      ((not member) result)))

;;; `(char-set-fold kons knil set)`: like `fold`, over the members in the order of their codes.
(define (char-set-fold combine seed set) (%char-set-fold 'char-set-fold combine set seed combine))

;;; `(char-set-for-each proc set)`: calls `proc` on each member.
(define (char-set-for-each proc set)
  (%char-set-fold 'char-set-for-each proc set (void) (lambda (member result) (proc member) result)))

;;; `(char-set-map proc set)`: the set of the results of `proc` on the members.
(define (char-set-map proc set)
  (%list->char-set 'char-set-map
                   (%char-set-fold 'char-set-map proc set '()
                                   (lambda (member results) (cons (proc member) results)))))

;;; `(char-set-filter pred set [base])`: the members that satisfy `pred`, and those of `base`.
(define (char-set-filter keep? set . base)
  (let ((kept (%char-set-fold 'char-set-filter keep? set '()
                              (lambda (member kept) (if (keep? member) (cons member kept) kept)))))
    (%with-base-set 'char-set-filter (%char-set-of (list->string kept)) base)))

;;; `(char-set-count pred set)`: how many members satisfy `pred`.
(define (char-set-count counts? set)
  (%char-set-fold 'char-set-count counts? set 0
                  (lambda (member total) (if (counts? member) (+ total 1) total))))

(define (%char-set->list who set) (reverse (%char-set-fold who cons set '() cons)))

;;; `(char-set->list set)`: its members, in the order of their codes.
(define (char-set->list set) (%char-set->list 'char-set->list set))

;;; `(char-set->string set)`: a string of its members.
(define (char-set->string set) (list->string (%char-set->list 'char-set->string set)))

;;; `(char-set-any pred set)`: the first true result of `pred` on a member, or `#f`.
(define (char-set-any test set)
  (%check-procedure 'char-set-any test)
  (%check-char-set 'char-set-any set)
  (let next ((member (%char-set-next set 0)))
    (and member (or (test member) (next (%char-set-after set member))))))

;;; `(char-set-every pred set)`: `#f` if a member fails `pred`, and else its last result.
(define (char-set-every test set)
  (%check-procedure 'char-set-every test)
  (%check-char-set 'char-set-every set)
  (let next ((member (%char-set-next set 0)) (result #t))
    (if (and member result) (next (%char-set-after set member) (test member)) result)))

(define (%char-sets-related? who related? sets)
  (%check-char-sets who sets)
  (or (null? sets) (every related? sets (cdr sets))))

;;; `(char-set= set ...)`: whether all have the same members.
(define (char-set= . sets)
  (%char-sets-related? 'char-set=
                       (lambda (a b) (string=? (%char-set-bounds a) (%char-set-bounds b)))
                       sets))

;;; `(char-set<= set ...)`: whether each is a subset of the next.
(define (char-set<= . sets)
  (%char-sets-related? 'char-set<=
                       (lambda (a b) (not (%char-set-next (%char-set-difference a b) 0)))
                       sets))

;;; `(char-set-hash set [bound])`: a hash that agrees with `char-set=`.
(define (char-set-hash set . optional-bound)
  (%check-char-set 'char-set-hash set)
  (let ((bound (%optional 'char-set-hash optional-bound 0))
        (code (string-hash (%char-set-bounds set))))
    (%check-count 'char-set-hash bound)
    (if (= bound 0) code (modulo code bound))))

(define (%combine-char-sets who combine first others)
  (%check-char-sets who (cons first others))
  (fold (lambda (other result) (combine result other)) first others))

;;; `(char-set-adjoin set char ...)`: `set` with those characters.
(define (char-set-adjoin set . characters)
  (%check-char-set 'char-set-adjoin set)
  (%char-set-union set (%list->char-set 'char-set-adjoin characters)))

;;; `(char-set-delete set char ...)`: `set` without those characters.
(define (char-set-delete set . characters)
  (%check-char-set 'char-set-delete set)
  (%char-set-difference set (%list->char-set 'char-set-delete characters)))

;;; `(char-set-complement set)`: all other characters.
(define (char-set-complement set)
  (%check-char-set 'char-set-complement set)
  (%char-set-difference char-set:full set))

;;; `(char-set-union set ...)`: the members of any.
(define (char-set-union . sets)
  (%combine-char-sets 'char-set-union %char-set-union char-set:empty sets))

;;; `(char-set-intersection set ...)`: the members of all.
(define (char-set-intersection . sets)
  (%combine-char-sets 'char-set-intersection %char-set-intersection char-set:full sets))

;;; `(char-set-difference set1 set2 ...)`: the members of the first that are in no other.
(define (char-set-difference set . others)
  (%combine-char-sets 'char-set-difference %char-set-difference set others))

;;; `(char-set-xor set ...)`: the members of an odd number of them.
(define (char-set-xor . sets)
  (%combine-char-sets 'char-set-xor
                      (lambda (a b)
                        (%char-set-union (%char-set-difference a b) (%char-set-difference b a)))
                      char-set:empty
                      sets))

;;; `(char-set-diff+intersection set1 set2 ...)`: two sets: the members of the first that are in no
;;; other, and the rest of them.
(define (char-set-diff+intersection set . others)
  (let ((apart (%combine-char-sets 'char-set-diff+intersection %char-set-difference set others)))
    (values apart (%char-set-difference set apart))))

;;; `char-set:lower-case`: the characters that satisfy `char-lower-case?`.
(define char-set:lower-case (%standard-char-set 'lower-case))

;;; `char-set:upper-case`: the characters that satisfy `char-upper-case?`.
(define char-set:upper-case (%standard-char-set 'upper-case))

;;; `char-set:title-case`: the letters in title case.
(define char-set:title-case (%standard-char-set 'title-case))

;;; `char-set:letter`: the characters that satisfy `char-alphabetic?`.
(define char-set:letter (%standard-char-set 'letter))

;;; `char-set:digit`: the decimal digits of every script.
(define char-set:digit (%standard-char-set 'digit))

;;; `char-set:letter+digit`: the letters and the digits.
(define char-set:letter+digit (%standard-char-set 'letter+digit))

;;; `char-set:graphic`: letters, marks, numbers, punctuation and symbols.
(define char-set:graphic (%standard-char-set 'graphic))

;;; `char-set:printing`: the graphic characters and white space.
(define char-set:printing (%standard-char-set 'printing))

;;; `char-set:whitespace`: the characters that satisfy `char-whitespace?`.
(define char-set:whitespace (%standard-char-set 'whitespace))

;;; `char-set:iso-control`: U+0000 to U+001F, and U+007F to U+009F.
(define char-set:iso-control (%standard-char-set 'iso-control))

;;; `char-set:punctuation`: Unicode's punctuation.
(define char-set:punctuation (%standard-char-set 'punctuation))

;;; `char-set:symbol`: Unicode's symbols, such as `+` and `$`.
(define char-set:symbol (%standard-char-set 'symbol))

;;; `char-set:hex-digit`: 0 to 9, A to F and a to f.
(define char-set:hex-digit (%standard-char-set 'hex-digit))

;;; `char-set:blank`: the spaces, and the tab.
(define char-set:blank (%standard-char-set 'blank))

;;; `char-set:ascii`: U+0000 to U+007F.
(define char-set:ascii (%standard-char-set 'ascii))

;;; `char-set:empty`: no character.
(define char-set:empty (%standard-char-set 'empty))

;;; `char-set:full`: every character.
(define char-set:full (%standard-char-set 'full))
