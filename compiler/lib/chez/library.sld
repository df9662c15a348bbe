;; What Chez Scheme adds to R6RS, as far as the default environment takes it.
(define-library (microlisp chez)
  (export acosh add-duration add-duration! andmap annotation-source annotation? ash asinh
          assertion-violationf atanh atom? bignum? bytevector-truncate! char- collect
          collect-request-handler command-line-arguments compile-imported-libraries conjugate
          console-error-port console-input-port console-output-port copy-time cosh cpu-time
          critical-section current-date %chez:current-directory current-time date->time-utc
          date-and-time date-day date-hour date-minute date-month date-nanosecond date-second
          date-week-day date-year date-zone-offset date? datum debug-level decode-float
          define-property define-record define-structure define-top-level-value
          %chez:delete-directory directory-list directory-separator directory-separator?
          display-condition enumerate environment? errorf eval-when expt-mod file-directory?
          file-regular? file-symbolic-link? flonum->fixnum fluid-let-syntax fresh-line
          fx*/wraparound fx+/wraparound fx-/wraparound fx1+ fx1- fxabs fxmodulo fxquotient
          fxremainder fxsll fxsrl generate-inspector-information gensym->unique-string gensym?
          getprop indirect-export isqrt library-directories logand logbit0 logbit1 logbit? logcount
          logior lognot logtest logxor machine-type magnitude-squared make-compile-time-value
          make-date make-record-type make-time merge merge! meta meta-cond module nonnegative?
          nonpositive? optimize-level ormap path-absolute? path-extension path-first path-last
          path-parent path-rest path-root pretty-line-length print-brackets print-gensym
          print-length print-level print-vector-length property-list putprop random-seed ratnum?
          rec record-case %chez:record? remprop remq! remv! rename-file scheme-environment
          scheme-version-number set-time-nanosecond! set-time-second! set-time-type! sinh
          source-directories string-truncate! subst substq substring-fill! substv subtract-duration
          subtract-duration! syntax->annotation syntax->list syntax->vector tanh threaded?
          %chez:time time-difference time-difference! time-nanosecond time-second time-type
          time-utc->date time<=? time<? time=? time>=? time>? time? top-level-bound?
          top-level-value trace trace-case-lambda trace-define trace-define-syntax trace-lambda
          trace-let trace-output-port uninterned-symbol? untrace warning warningf with-implicit
          with-input-from-string
          (rename annotation-source annotation-expression)
          (rename annotation-source source-object-sfd) (rename annotation-source source-object-bfp)
          (rename annotation-source source-object-efp)
          (rename annotation-source source-file-descriptor-path)
          (rename annotation-source open-source-file) (rename import import-only) (rename -1+ 1-)
          (rename logior logor) (rename cons* list*)
          (rename call-with-current-continuation call/1cc) (rename fx=? fx=) (rename fx<? fx<)
          (rename fx>? fx>) (rename fx<=? fx<=) (rename fx>=? fx>=) (rename fxquotient fx/)
          (rename fxarithmetic-shift-right fxsra) (rename fxsll fxsll/wraparound)
          (rename fxand fxlogand) (rename fxior fxlogor) (rename fxior fxlogior)
          (rename fxxor fxlogxor) (rename fxnot fxlognot) (rename logtest fxlogtest)
          (rename logbit? fxlogbit?) (rename logbit0 fxlogbit0) (rename logbit1 fxlogbit1)
          (rename fxbit-count fxpopcount) (rename nonnegative? fxnonnegative?)
          (rename nonpositive? fxnonpositive?) (rename nonnegative? flnonnegative?)
          (rename nonpositive? flnonpositive?) (rename greatest-fixnum most-positive-fixnum)
          (rename least-fixnum most-negative-fixnum) (rename fl=? fl=) (rename fl<? fl<)
          (rename fl>? fl>) (rename fl<=? fl<=) (rename fl>=? fl>=) (rename s64vector fxvector)
          (rename make-s64vector make-fxvector) (rename s64vector? fxvector?)
          (rename s64vector-length fxvector-length) (rename s64vector-ref fxvector-ref)
          (rename s64vector-set! fxvector-set!) (rename s64vector-fill! fxvector-fill!)
          (rename s64vector-copy fxvector-copy) (rename s64vector->list fxvector->list)
          (rename list->s64vector list->fxvector) (rename f64vector flvector)
          (rename make-f64vector make-flvector) (rename f64vector? flvector?)
          (rename f64vector-length flvector-length) (rename f64vector-ref flvector-ref)
          (rename f64vector-set! flvector-set!) (rename f64vector-fill! flvector-fill!)
          (rename f64vector-copy flvector-copy) (rename f64vector->list flvector->list)
          (rename list->f64vector list->flvector) (rename vector-set! vector-set-fixnum!)
          (rename write-string display-string) (rename real-time-clock real-time)
          (rename get-environment-variable getenv) (rename set-environment-variable! putenv)
          (rename create-directory mkdir) (rename %chez:current-directory cd)
          (rename define-top-level-value set-top-level-value!) (rename eval interpret)
          (rename free-identifier=? literal-identifier=?) (rename cond exclusive-cond)
          (rename critical-section with-interrupts-disabled)
          (rename indirect-export implicit-exports) (rename record-type-descriptor type-descriptor)
          (rename syntax->datum syntax-object->datum) (rename datum->syntax datum->syntax-object)
          (rename %mit:record-accessor record-field-accessor)
          (rename record-modifier record-field-mutator))
  (re-export (except (microlisp format) pp) (microlisp chez tables)))

;;; R6RS, and the everyday names of Chez Scheme. `(scheme)` is another name for it.
(define-library (chezscheme)
  (export -1+ 1+ add1 alias append! box box? bytevector %chez:case char-ready? define-values
          %chez:delete-file %chez:export fluid-let gensym %chez:get-output-string import include
          integer-length interaction-environment iota last-pair list-copy list-head load make-list
          make-parameter open-input-string open-output-string %chez:parameterize print-graph random
          %chez:remove! reverse! set-box! sort sort! %chez:string-copy! sub1 %chez:syntax-error
          unbox vector-append %chez:vector-copy void with-output-to-string %chez:write
          (rename cons weak-cons) (rename eval compile) (rename begin pariah))
  (re-export (microlisp chez) (rnrs) (rnrs eval) (rnrs mutable-pairs) (rnrs mutable-strings)
             (rnrs r5rs)))

(define-library (scheme)
  (re-export (chezscheme)))
