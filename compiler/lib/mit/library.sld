;;; The everyday names of MIT Scheme that the standards lack.
(define-library (microlisp mit)
  (export ->namestring 1d-table/alist 1d-table/get 1d-table/lookup 1d-table/put! 1d-table/remove!
          1d-table? 2d-get 2d-get-alist-x 2d-get-alist-y 2d-put! 2d-remove! access-condition alist?
          apply-hook? association-procedure bind-condition-handler burst-string ceiling->exact
          char->digit char-alphanumeric? char-ascii? condition-type:error condition/report-string
          conjugate constant-procedure current-load-pathname declare decorated-string-append
          default-object? define-structure del-assoc del-assoc! del-assq del-assq! del-assv
          del-assv! delete-matching-items delete-member-procedure digit->char directory-namestring
          entity-extra entity-procedure entity? environment-assign! environment-bound?
          environment-define environment-lookup environment? error:bad-range-argument
          error:wrong-type-argument %mit:error? exact-nonnegative-integer? exact-positive-integer?
          exact-rational? except-last-pair! file-directory? file-regular? fix:lsh floor->exact
          for-all? fresh-line guarantee ignore-errors intern internal-time/ticks->seconds
          keep-matching-items list-deletor list-deletor! list-search-negative list-search-positive
          load-option log10 log2 make-1d-table make-apply-hook make-cell make-entity
          make-initialized-vector make-record-type member-procedure merge-pathnames parameterize*
          pathname-as-directory pathname-default-type pathname-name pathname-new-type pathname-type
          pp prime-numbers-stream read-from-string %mit:record-accessor %mit:record-constructor
          record-modifier record-predicate round->exact set-entity-extra! set-entity-procedure!
          show-time stream-last-pair stream-reduce-left stream-reduce-right %mit:string string*
          string-joiner string-joiner* string-search-all string-search-backward
          string-search-forward string-splitter substring? subvector subvector-fill!
          subvector-move-left! %mit:symbol the-environment there-exists? tree-copy truncate->exact
          uninterned-symbol? unspecific vector-first vector-grow vector-head vector-last
          vector-tail warn weak-car weak-cdr %mit:weak-cons weak-pair/car? weak-pair? weak-set-car!
          weak-set-cdr! with-input-from-string with-timings with-working-directory-pathname
          working-directory-pathname write-to-string
          (rename define define-integrable) (rename call/ec call-with-escape-continuation)
          (rename call-with-values with-values) (rename identity identity-procedure)
          (rename not false?) (rename make-parameter make-settable-parameter)
          (rename make-parameter make-unsettable-parameter)
          (rename gensym generate-uninterned-symbol) (rename flush-output-port flush-output)
          (rename error-object-message error-message)
          (rename error-object-irritants error-irritants)
          (rename condition/report-string error-reason)
          (rename condition/report-string error-message-string)
          (rename interaction-environment nearest-repl/environment)
          (rename entity-extra apply-hook-extra) (rename set-entity-extra! set-apply-hook-extra!)
          (rename entity-procedure apply-hook-procedure)
          (rename set-entity-procedure! set-apply-hook-procedure!) (rename box? cell?)
          (rename unbox cell-contents) (rename set-box! set-cell-contents!) (rename remq delq)
          (rename remq! delq!) (rename remv delv) (rename remv! delv!)
          (rename list-search-positive find-matching-item)
          (rename keep-matching-items list-transform-positive)
          (rename delete-matching-items list-transform-negative) (rename there-exists? exists?)
          (rename list-tabulate make-initialized-list)
          (rename make-initialized-vector build-vector)
          (rename make-initialized-vector make-vector-initialized)
          (rename vector->list subvector->list) (rename sort merge-sort) (rename sort! merge-sort!)
          (rename sort quick-sort) (rename sort! quick-sort!)
          (rename stream-reduce-left stream-reduce) (rename stream-reduce-left stream-accumulate)
          (rename stream-reduce-left stream-accumulate-left)
          (rename stream-reduce-right stream-accumulate-right) (rename string-take string-head)
          (rename string-drop string-tail) (rename string-pad string-pad-left)
          (rename string-trim string-trim-left) (rename string-index string-find-next-char)
          (rename string-index-right string-find-previous-char)
          (rename string-index string-find-first-index)
          (rename string-index-right string-find-last-index) (rename string-reverse reverse-string)
          (rename string->list substring->list) (rename string char->string)
          (rename char->integer char->ascii) (rename integer->char ascii->char)
          (rename char->integer char-code) (rename floor->exact exact-floor)
          (rename ceiling->exact exact-ceiling) (rename round->exact exact-round)
          (rename floor-quotient integer-floor) (rename ceiling-quotient integer-ceiling)
          (rename round-quotient integer-round) (rename truncate-quotient integer-truncate)
          (rename bitwise-and bit-and) (rename bitwise-ior bit-or) (rename bitwise-xor bit-xor)
          (rename bitwise-not bit-not) (rename bitwise-arithmetic-shift-left shift-left)
          (rename bitwise-arithmetic-shift-right shift-right) (rename fixnum? fix:fixnum?)
          (rename fx+ fix:+) (rename fx- fix:-) (rename fx* fix:*) (rename fxquotient fix:quotient)
          (rename fxremainder fix:remainder) (rename fx=? fix:=) (rename fx<? fix:<)
          (rename fx>? fix:>) (rename fx<=? fix:<=) (rename fx>=? fix:>=)
          (rename fxzero? fix:zero?) (rename fxpositive? fix:positive?)
          (rename fxnegative? fix:negative?) (rename fx1+ fix:1+) (rename fx1- fix:-1+)
          (rename fxmin fix:min) (rename fxmax fix:max) (rename fxand fix:and)
          (rename fxior fix:or) (rename fxxor fix:xor) (rename fxnot fix:not)
          (rename flonum? flo:flonum?) (rename fl+ flo:+) (rename fl- flo:-) (rename fl* flo:*)
          (rename fl/ flo:/) (rename fl=? flo:=) (rename fl<? flo:<) (rename fl>? flo:>)
          (rename fl<=? flo:<=) (rename fl>=? flo:>=) (rename flzero? flo:zero?)
          (rename flpositive? flo:positive?) (rename flnegative? flo:negative?)
          (rename flabs flo:abs) (rename flsqrt flo:sqrt) (rename flexp flo:exp)
          (rename fllog flo:log) (rename flsin flo:sin) (rename flcos flo:cos)
          (rename real->flonum int:->flonum) (rename ->namestring ->pathname)
          (rename ->namestring pathname->namestring) (rename string? pathname?)
          (rename directory-namestring directory-pathname) (rename path-last file-namestring)
          (rename working-directory-pathname pwd)
          (rename set-current-directory! set-working-directory-pathname!))
  (re-export (microlisp mit tables)))
