;;; Case, categories and normal forms
(define-library (rnrs unicode)
  (export char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase
          char-foldcase char-general-category char-lower-case? char-numeric? char-title-case?
          char-titlecase char-upcase char-upper-case? char-whitespace? string-ci<=? string-ci<?
          string-ci=? string-ci>=? string-ci>? string-downcase string-foldcase string-normalize-nfc
          string-normalize-nfd string-normalize-nfkc string-normalize-nfkd %r6rs:string-titlecase
          string-upcase))
