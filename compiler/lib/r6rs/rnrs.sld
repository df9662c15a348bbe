;; The standard libraries of R6RS, but for those of ports, Unicode, hash tables and `syntax-case`.

;;; All of R6RS but `eval`, `mutable-pairs`, `mutable-strings` and `r5rs`.
(define-library (rnrs)
  (re-export (rnrs base)
             (rnrs bytevectors)
             (rnrs unicode)
             (rnrs syntax-case)
             (rnrs lists)
             (rnrs sorting)
             (rnrs control)
             (rnrs records syntactic)
             (rnrs records procedural)
             (rnrs records inspection)
             (rnrs exceptions)
             (rnrs conditions)
             (rnrs arithmetic fixnums)
             (rnrs arithmetic flonums)
             (rnrs arithmetic bitwise)
             (rnrs io ports)
             (rnrs io simple)
             (rnrs files)
             (rnrs programs)
             (rnrs hashtables)
             (rnrs enums)))

;;; The core of R6RS.
(define-library (rnrs base)
  (export * + - ... / < <= = => > >= _ abs acos and angle append apply asin assert
          assertion-violation atan begin boolean=? boolean? caaaar caaadr caaar caadar caaddr caadr
          caar cadaar cadadr cadar caddar cadddr caddr cadr call-with-current-continuation
          call-with-values (rename call-with-current-continuation call/cc) car case cdaaar cdaadr
          cdaar cdadar cdaddr cdadr cdar cddaar cddadr cddar cdddar cddddr cdddr cddr cdr ceiling
          char->integer char<=? char<? char=? char>=? char>? char? complex? cond cons cos define
          define-syntax denominator div div-and-mod div0 div0-and-mod0 dynamic-wind else eq? equal?
          eqv? %r6rs:error even? exact exact-integer-sqrt exact? exp expt finite? floor for-each gcd
          identifier-syntax if imag-part inexact inexact? infinite? integer->char integer-valued?
          integer? lambda lcm length let let* let*-values %r6rs:let-syntax let-values letrec letrec*
          %r6rs:letrec-syntax list
          list->string list->vector list-ref list-tail list? log magnitude make-polar
          make-rectangular make-string make-vector map max min mod mod0 nan? negative? not null?
          number->string number? numerator odd? or pair? positive? procedure? quasiquote quote
          rational-valued? rational? rationalize real-part real-valued? real? reverse round set! sin
          sqrt string string->list string->number string->symbol string-append string-copy
          string-for-each string-length string-ref string<=? string<? string=? string>=? string>?
          string? substring symbol->string symbol=? symbol? syntax-rules tan truncate unquote
          unquote-splicing values vector vector->list vector-fill! vector-for-each vector-length
          vector-map vector-ref vector-set! vector? zero?))

;;; Lists.
(define-library (rnrs lists)
  (export assoc assp assq assv cons* exists filter find fold-left fold-right for-all member memp
          memq memv partition %r6rs:remove remp remq remv))

;;; Sorting.
(define-library (rnrs sorting)
  (export list-sort vector-sort vector-sort!))

;;; Control forms.
(define-library (rnrs control)
  (export case-lambda do unless when))

;;; Defining record types.
(define-library (rnrs records syntactic)
  (export define-record-type %r6rs:fields %r6rs:immutable %r6rs:mutable %r6rs:nongenerative
          %r6rs:opaque %r6rs:parent %r6rs:parent-rtd %r6rs:protocol record-constructor-descriptor
          record-type-descriptor %r6rs:sealed))

;;; Making record types while running.
(define-library (rnrs records procedural)
  (export make-record-constructor-descriptor make-record-type-descriptor record-accessor
          record-constructor record-mutator record-predicate record-type-descriptor?))

;;; Inspecting records.
(define-library (rnrs records inspection)
  (export record-field-mutable? record-rtd record-type-field-names record-type-generative?
          record-type-name record-type-opaque? record-type-parent record-type-sealed?
          record-type-uid record?))

;;; Exceptions.
(define-library (rnrs exceptions)
  (export => else guard raise raise-continuable with-exception-handler))

;;; Conditions.
(define-library (rnrs conditions)
  (export &assertion &condition &error &implementation-restriction &irritants &lexical &message
          &non-continuable &serious &syntax &undefined &violation &warning &who assertion-violation?
          condition condition-accessor condition-irritants condition-message condition-predicate
          condition-who condition? define-condition-type error?
          implementation-restriction-violation? irritants-condition? lexical-violation?
          make-assertion-violation make-error make-implementation-restriction-violation
          make-irritants-condition make-lexical-violation make-message-condition
          make-non-continuable-violation make-serious-condition make-syntax-violation
          make-undefined-violation make-violation make-warning make-who-condition message-condition?
          non-continuable-violation? serious-condition? simple-conditions syntax-violation-form
          syntax-violation-subform syntax-violation? undefined-violation? violation? warning?
          who-condition?))

;;; Enumerations.
(define-library (rnrs enums)
  (export define-enumeration enum-set->list enum-set-complement enum-set-constructor
          enum-set-difference enum-set-indexer enum-set-intersection enum-set-member?
          enum-set-projection enum-set-subset? enum-set-union enum-set-universe enum-set=?
          make-enumeration))

;;; Bytevectors.
(define-library (rnrs bytevectors)
  (export bytevector->sint-list bytevector->u8-list bytevector->uint-list bytevector-copy
          %r6rs:bytevector-copy! bytevector-fill! bytevector-ieee-double-native-ref
          bytevector-ieee-double-native-set! bytevector-ieee-double-ref bytevector-ieee-double-set!
          bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!
          bytevector-ieee-single-ref bytevector-ieee-single-set! bytevector-length
          bytevector-s16-native-ref bytevector-s16-native-set! bytevector-s16-ref
          bytevector-s16-set! bytevector-s32-native-ref bytevector-s32-native-set!
          bytevector-s32-ref bytevector-s32-set! bytevector-s64-native-ref
          bytevector-s64-native-set! bytevector-s64-ref bytevector-s64-set! bytevector-s8-ref
          bytevector-s8-set! bytevector-sint-ref bytevector-sint-set! bytevector-u16-native-ref
          bytevector-u16-native-set! bytevector-u16-ref bytevector-u16-set!
          bytevector-u32-native-ref bytevector-u32-native-set! bytevector-u32-ref
          bytevector-u32-set! bytevector-u64-native-ref bytevector-u64-native-set!
          bytevector-u64-ref bytevector-u64-set! bytevector-u8-ref bytevector-u8-set!
          bytevector-uint-ref bytevector-uint-set! bytevector=? bytevector? endianness
          make-bytevector native-endianness sint-list->bytevector string->utf16 string->utf32
          string->utf8 u8-list->bytevector uint-list->bytevector utf16->string utf32->string
          %r6rs:utf8->string))

;;; The bytevectors of R6RS, with R7RS's `utf8->string`.
(define-library (scheme bytevector)
  (export utf8->string)
  (re-export (rnrs bytevectors)))

;;; Fixnums.
(define-library (rnrs arithmetic fixnums)
  (export fixnum-width fixnum? fx* fx*/carry fx+ fx+/carry fx- fx-/carry fx<=? fx<? fx=? fx>=? fx>?
          fxand fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right fxbit-count
          fxbit-field fxbit-set? fxcopy-bit fxcopy-bit-field fxdiv fxdiv-and-mod fxdiv0
          fxdiv0-and-mod0 fxeven? fxfirst-bit-set fxif fxior fxlength fxmax fxmin fxmod fxmod0
          fxnegative? fxnot fxodd? fxpositive? fxreverse-bit-field fxrotate-bit-field fxxor fxzero?
          greatest-fixnum least-fixnum))

;;; Flonums.
(define-library (rnrs arithmetic flonums)
  (export &no-infinities &no-nans fixnum->flonum fl* fl+ fl- fl/ fl<=? fl<? fl=? fl>=? fl>? flabs
          flacos flasin flatan flceiling flcos fldenominator fldiv fldiv-and-mod fldiv0
          fldiv0-and-mod0 fleven? flexp flexpt flfinite? flfloor flinfinite? flinteger? fllog flmax
          flmin flmod flmod0 flnan? flnegative? flnumerator flodd? flonum? flpositive? flround flsin
          flsqrt fltan fltruncate flzero? make-no-infinities-violation make-no-nans-violation
          no-infinities-violation? no-nans-violation? real->flonum))

;;; Bits of exact integers.
(define-library (rnrs arithmetic bitwise)
  (export bitwise-and bitwise-arithmetic-shift bitwise-arithmetic-shift-left
          bitwise-arithmetic-shift-right bitwise-bit-count bitwise-bit-field bitwise-bit-set?
          bitwise-copy-bit bitwise-copy-bit-field bitwise-first-bit-set bitwise-if bitwise-ior
          bitwise-length bitwise-not bitwise-reverse-bit-field bitwise-rotate-bit-field
          bitwise-xor))

;;; `eval`.
(define-library (rnrs eval)
  (export environment eval))

;;; Changing pairs.
(define-library (rnrs mutable-pairs)
  (export set-car! set-cdr!))

;;; Changing strings.
(define-library (rnrs mutable-strings)
  (export string-fill! string-set!))

;;; What R6RS dropped of R5RS.
(define-library (rnrs r5rs)
  (export delay exact->inexact force inexact->exact modulo null-environment quotient remainder
          scheme-report-environment))
