;; Parses a pattern to a tree, and finds its variables.
;;
;;   (a 'b a ___)   =>   ("item" "list" ("bind" a) ("item" "list" ("equal" 'b) ("repeat" ...)))
;;
;; `(%match-parse kind pattern old new (then ...))` becomes `(then ... tree new)`. `old` and `new`
;; hold the variables met so far, outside and inside the innermost `or`. Each comes with a spare
;; name of its own, as `(variable spare)`. A variable that is met again must be `equal?`.
;;
;; `kind` is what the pattern steps through: "list" for any ordinary pattern, or else the items of
;; `("vector" name)` or `("record" name type)`. Two more patterns serve to define the others:
;;
;;   #(%match-as name pattern)              names the value, for the code of `pattern` alone
;;   #(%match-on kind expression pattern)   matches the value of `expression` instead

(define-syntax %match-parse
  (syntax-rules (_ quote quasiquote and or not ? = $ @ get! set! *** %match-as %match-on)
    ((parse "list" _ old new (then ...)) (then ... ("any") new))
    ((parse "list" (quote datum) old new (then ...)) (then ... ("equal" 'datum) new))
    ((parse "list" (quasiquote template) . state) (%match-quasi template . state))
    ((parse "list" (and) . state) (%match-parse "list" _ . state))
    ((parse "list" (and first . others) . state)
     (%match-parse-two ("and") first "list" (and . others) . state))
    ((parse "list" (or) . state) (%match-parse "list" (not _) . state))
    ((parse "list" (or only) . state) (%match-parse "list" only . state))
    ((parse "list" (or first . others) (old ...) (new ...) then)
     (%match-parse "list" first (old ... new ...) ()
                   (%match-or-second (or . others) (old ... new ...) (new ...) then)))
    ((parse "list" (not first . others) old new then)
     (%match-parse "list" (or first . others) old new (%match-negated new then)))
    ((parse "list" (? predicate . patterns) old new then)
     (%match-parse "list" (and . patterns) old new (%match-node ("test" predicate) then)))
    ((parse "list" (= procedure pattern) . state)
     (%match-parse "list" #(%match-as value #(%match-on "list" (procedure value) pattern)) . state))
    ((parse "list" ($ type pattern ...) . state)
     (%match-parse-record type record rtd #(%match-on ("record" record rtd) 0 (pattern ...))
                          . state))
    ((parse "list" (@ type (field pattern) ...) . state)
     (%match-parse-record
      type record rtd
      (and #(%match-on ("record" record rtd) (%match-field-index rtd 'field) (pattern)) ...)
      . state))
    ((parse "list" (get! variable) old new then)
     (%match-parse "list" variable old new (%match-node ("getter") then)))
    ((parse "list" (set! variable) old new then)
     (%match-parse "list" variable old new (%match-node ("setter") then)))
    ((parse "list" (path *** target) . state)
     (%match-parse "list" path () () (%match-search-target target state)))
    ((parse "list" (path *** . others) . state)
     (syntax-error "`***` needs one pattern on each side:" (path *** . others)))
    ((parse "list" #(%match-as name pattern) old new then)
     (%match-parse "list" pattern old new (%match-node ("as" name) then)))
    ((parse "list" #(%match-on kind expression pattern) old new then)
     (%match-parse kind pattern old new (%match-node ("on" expression) then)))
    ((parse "list" #(pattern ...) . state)
     (%match-parse "list"
                   (? vector? #(%match-as items #(%match-on ("vector" items) 0 (pattern ...))))
                   . state))
    ((parse kind () old new (then ...)) (then ... ("end" kind) new))
    ((parse kind (first . others) . state)
     (%match-if-ellipsis others
                         (%match-repeat kind first state)
                         (%match-parse-two ("item" kind) first kind others . state)))
    ((parse kind atom . state)
     (%match-if-ellipsis (atom) (%match-stray-ellipsis) (%match-atom atom . state)))))

;; As a pattern of `syntax-rules`, only an identifier that is not a literal fits the symbol `probe`.
(define-syntax %match-atom
  (syntax-rules ()
    ((_ atom ((old old-spare) ...) ((new new-spare) ...) (then ...))
     (let-syntax ((if-unseen (syntax-rules (old ... new ...)
                               ((_ atom yes no) yes)
                               ((_ other yes no) no))))
       (if-unseen probe
                  (then ... ("bind" atom) ((new new-spare) ... (atom spare)))
                  (then ... ("equal" atom) ((new new-spare) ...)))))))

(define-syntax %match-node
  (syntax-rules ()
    ((_ (part ...) (then ...) tree new) (then ... (part ... tree) new))))

(define-syntax %match-parse-two
  (syntax-rules ()
    ((_ node first kind second old new then)
     (%match-parse "list" first old new (%match-parse-second node kind second old then)))))

(define-syntax %match-parse-second
  (syntax-rules ()
    ((_ (part ...) kind second old then tree new)
     (%match-parse kind second old new (%match-node (part ... tree) then)))))

(define-syntax %match-parse-record
  (syntax-rules ()
    ((_ type record rtd fields . state)
     (%match-parse "list"
                   #(%match-as record
                     #(%match-on "list" (record-type-descriptor type)
                       #(%match-as rtd
                         (? (lambda (rtd) (%match-record? record rtd)) fields))))
                   . state))))

(define-syntax %match-negated
  (syntax-rules ()
    ((_ new (then ...) tree ignored) (then ... ("not" tree) new))))

;; An `or` binds the variables of both its sides.

(define-syntax %match-or-second
  (syntax-rules ()
    ((_ second old new then tree variables)
     (%match-parse "list" second old () (%match-or-union (tree variables) new then)))))

(define-syntax %match-or-union
  (syntax-rules ()
    ((_ (tree1 ((one spare1) ...)) new then tree2 ((two spare2) ...))
     (%match-parse "list" (and one ... two ...) () ()
                   (%match-or-node (tree1 (one spare1) ...) (tree2 (two spare2) ...) new then)))))

(define-syntax %match-or-node
  (syntax-rules ()
    ((_ first second (new ...) (then ...) ignored ((variable spare) ...))
     (then ... ("or" (variable ...) first second) (new ... (variable spare) ...)))))

;; `(yes ... least most after)` if the items start with some form of ellipsis, and otherwise `no`.
(define-syntax %match-if-ellipsis
  (syntax-rules ::: (... ___ **1 =.. *.. ..1 ..2 ..3 ..4 ..5 ..6 ..7 ..8 ..9
                     __1 __2 __3 __4 __5 __6 __7 __8 __9)
    ((_ (... . after) (yes :::) no) (yes ::: 0 #f after))
    ((_ (___ . after) (yes :::) no) (yes ::: 0 #f after))
    ((_ (**1 . after) (yes :::) no) (yes ::: 1 #f after))
    ((_ (=.. count . after) (yes :::) no) (yes ::: count count after))
    ((_ (*.. least most . after) (yes :::) no) (yes ::: least most after))
    ((_ (..1 . after) (yes :::) no) (yes ::: 1 #f after))
    ((_ (..2 . after) (yes :::) no) (yes ::: 2 #f after))
    ((_ (..3 . after) (yes :::) no) (yes ::: 3 #f after))
    ((_ (..4 . after) (yes :::) no) (yes ::: 4 #f after))
    ((_ (..5 . after) (yes :::) no) (yes ::: 5 #f after))
    ((_ (..6 . after) (yes :::) no) (yes ::: 6 #f after))
    ((_ (..7 . after) (yes :::) no) (yes ::: 7 #f after))
    ((_ (..8 . after) (yes :::) no) (yes ::: 8 #f after))
    ((_ (..9 . after) (yes :::) no) (yes ::: 9 #f after))
    ((_ (__1 . after) (yes :::) no) (yes ::: 1 #f after))
    ((_ (__2 . after) (yes :::) no) (yes ::: 2 #f after))
    ((_ (__3 . after) (yes :::) no) (yes ::: 3 #f after))
    ((_ (__4 . after) (yes :::) no) (yes ::: 4 #f after))
    ((_ (__5 . after) (yes :::) no) (yes ::: 5 #f after))
    ((_ (__6 . after) (yes :::) no) (yes ::: 6 #f after))
    ((_ (__7 . after) (yes :::) no) (yes ::: 7 #f after))
    ((_ (__8 . after) (yes :::) no) (yes ::: 8 #f after))
    ((_ (__9 . after) (yes :::) no) (yes ::: 9 #f after))
    ((_ items yes no) no)))

(define-syntax %match-stray-ellipsis
  (syntax-rules ()
    ((_ . ignored) (syntax-error "an ellipsis must follow a pattern, and only once in a list"))))

;; What is repeated has variables of its own. Their values are gathered under their spare names,
;; and the lists are then matched against the variables.

(define-syntax %match-repeat
  (syntax-rules ()
    ((_ kind pattern state least most after)
     (%match-parse "list" pattern () () (%match-after-repeat kind state least most after)))))

(define-syntax %match-after-repeat
  (syntax-rules ()
    ((_ "list" state 0 #f () ("any") variables) (%match-parse "list" (? list?) . state))
    ((_ "list" state 0 #f () ("bind" variable) variables)
     (%match-parse "list" (? list? variable) . state))
    ((_ kind (old new then) least most after tree ((variable gathered) ...))
     (%match-parse "list"
                   (and #(%match-on "list" (reverse gathered) variable) ...
                        #(%match-as cursor #(%match-on kind cursor after)))
                   old new
                   (%match-node ("repeat" kind least most (%match-items-after after)
                                          tree ((variable gathered) ...))
                                then)))))

(define-syntax %match-search-target
  (syntax-rules ()
    ((_ target (old new then) path ((variable gathered) ...))
     (%match-parse "list" (and target #(%match-on "list" (reverse gathered) variable) ...) old new
                   (%match-node ("search" path ((variable gathered) ...)) then)))))

;; An expression for the number of the items that follow an ellipsis.
(define-syntax %match-items-after
  (syntax-rules ()
    ((_ (first . others))
     (%match-if-ellipsis (first . others) (%match-stray-ellipsis) (+ 1 (%match-items-after others))))
    ((_ tail) 0)))

;; A quasi-pattern is rewritten as an ordinary one, a level at a time.

(define-syntax %match-quasi
  (syntax-rules (unquote)
    ((_ (unquote pattern) . state) (%match-parse "list" pattern . state))
    ((_ (first . others) . state) (%match-quasi-items "list" (first . others) () state))
    ((_ #(item ...) . state) (%match-quasi-items "vector" (item ...) () state))
    ((_ atom . state) (%match-parse "list" 'atom . state))))

(define-syntax %match-quasi-items
  (syntax-rules ::: (unquote unquote-splicing ... ___)
    ((_ "list" () done state) (%match-parse "list" done . state))
    ((_ "vector" () (done :::) state) (%match-parse "list" #(done :::) . state))
    ((_ "list" (unquote pattern) (done :::) state)
     (%match-parse "list" (done ::: . #(%match-as tail pattern)) . state))
    ((_ shape ((unquote-splicing pattern) . others) (done :::) state)
     (%match-quasi-items shape others (done ::: pattern ___) state))
    ((_ shape (... . others) (first done :::) state)
     (%match-quasi-items shape others (first done ::: ___) state))
    ((_ shape (___ . others) (first done :::) state)
     (%match-quasi-items shape others (first done ::: ___) state))
    ((_ shape (item . others) (done :::) state)
     (%match-quasi-items shape others (done ::: (quasiquote item)) state))
    ((_ shape tail done state) (%match-quasi-items shape (unquote 'tail) done state))))
