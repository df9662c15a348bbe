;;; Strings.
(define-library (srfi 13)
  (export check-substring-spec kmp-step let-string-start+end list->string make-kmp-restart-vector
          make-string reverse-list->string string string->list string-any string-append
          string-append/shared string-ci< string-ci<= string-ci<> string-ci= string-ci> string-ci>=
          string-compare string-compare-ci string-concatenate string-concatenate-reverse
          string-concatenate-reverse/shared string-concatenate/shared string-contains
          string-contains-ci string-copy string-copy! string-count string-delete string-downcase
          string-downcase! string-drop string-drop-right string-every string-fill! string-filter
          string-fold string-fold-right string-for-each string-for-each-index string-hash
          (rename string-ci-hash string-hash-ci) string-index string-index-right string-join
          string-kmp-partial-search string-length string-map string-map! string-null? string-pad
          string-pad-right string-parse-final-start+end string-parse-start+end string-prefix-ci?
          string-prefix-length string-prefix-length-ci string-prefix? string-ref string-replace
          string-reverse string-reverse! string-set! string-skip string-skip-right string-suffix-ci?
          string-suffix-length string-suffix-length-ci string-suffix? string-tabulate string-take
          string-take-right string-titlecase string-titlecase! string-tokenize string-trim
          string-trim-both string-trim-right string-unfold string-unfold-right string-upcase
          string-upcase! string-xcopy! string< string<= string<> string= string> string>= string?
          substring-spec-ok? substring/shared xsubstring))

;;; Strings, with cursors.
(define-library (srfi 130)
  (export reverse-list->string string->list/cursors string->vector/cursors string-any
          string-concatenate string-concatenate-reverse string-contains string-contains-right
          string-copy/cursors string-count string-cursor->index string-cursor-back
          string-cursor-diff string-cursor-end string-cursor-forward string-cursor-next
          string-cursor-prev string-cursor-start string-cursor<=? string-cursor<? string-cursor=?
          string-cursor>=? string-cursor>? string-cursor? string-drop string-drop-right string-every
          string-filter string-fold string-fold-right string-for-each-cursor %srfi-130:string-index
          string-index->cursor %srfi-130:string-index-right string-join string-null? string-pad
          string-pad-right string-prefix-length string-prefix? string-ref/cursor string-remove
          string-replace string-replicate string-reverse %srfi-130:string-skip
          %srfi-130:string-skip-right %srfi-130:string-split string-suffix-length string-suffix?
          string-tabulate string-take string-take-right string-trim string-trim-both
          string-trim-right string-unfold string-unfold-right substring/cursors))
