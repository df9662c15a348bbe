;;; Strings.
(define-library (srfi 13)
  (export list->string make-string reverse-list->string string string->list string-any
          string-append string-concatenate string-contains string-contains-ci string-copy
          string-copy! string-count string-delete string-downcase string-drop string-drop-right
          string-every string-fill! string-filter string-fold string-fold-right string-for-each
          string-for-each-index string-hash string-index string-index-right string-join
          string-length string-map string-null? string-pad string-pad-right string-prefix-ci?
          string-prefix-length string-prefix? string-ref string-replace string-reverse string-set!
          string-skip string-skip-right string-suffix-ci? string-suffix-length string-suffix?
          string-tabulate string-take string-take-right string-titlecase string-tokenize
          string-trim string-trim-both string-trim-right string-upcase string< string<= string<>
          string= string> string>= string?))
