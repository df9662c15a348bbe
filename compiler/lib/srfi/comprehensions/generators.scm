;; SRFI 42: the generators. A comprehension turns `(generator operand ...)` into
;; `(generator then operand ...)`, and each generator comes down to a `:do`, which goes on with `then`.

;;; `(:do (binding ...) more? (step ...))`: a generator that loops as a named `let` does. In full,
;;; `(:do (let (outer ...) setup ...) (binding ...) more? (let (inner ...) effect ...) again? (step ...))`.
(define-syntax :do
  (syntax-rules (let)
    ((_ then state more? steps) (:do then (let ()) state more? (let ()) #t steps))
    ((_ (then ...) (let . outer) state more? (let . inner) again? steps)
     (then ... (:do (let . outer) state more? (let . inner) again? steps)))))

;;; `(:parallel generator ...)`: runs the generators side by side, until one of them ends.
(define-syntax :parallel
  (syntax-rules ()
    ((_ then generator ...) (%ec-merge then (generator ...) (:do (let ()) () #t (let ()) #t ())))))

(define-syntax %ec-merge
  (syntax-rules ()
    ((_ (then ...) () merged) (then ... merged))
    ((_ then ((generator operand ...) . others) merged)
     (generator (%ec-merge then others merged) operand ...))
    ((_ then others
        (_ (_ (outer1 ...) setup1 ...) (state1 ...) more1?
           (_ (inner1 ...) effect1 ...) again1? (step1 ...))
        (_ (_ (outer2 ...) setup2 ...) (state2 ...) more2?
           (_ (inner2 ...) effect2 ...) again2? (step2 ...)))
     (%ec-merge then others
                (:do (let (outer1 ... outer2 ...) setup1 ... setup2 ...)
                     (state1 ... state2 ...)
                     (and more1? more2?)
                     (let (inner1 ... inner2 ...) effect1 ... effect2 ...)
                     (and again1? again2?)
                     (step1 ... step2 ...))))))

;;; `(:while generator test)`: runs `generator` for as long as `test` is true of its values.
(define-syntax :while
  (syntax-rules ()
    ((_ then (generator operand ...) test) (generator (%ec-while then test ()) operand ...))))

;; The test needs the inner bindings, so they are made early, and kept in outer variables.
(define-syntax %ec-while
  (syntax-rules ()
    ((_ then test ((variable value kept) ...)
        (_ (_ (outer ...) setup ...) state more? (_ () effect ...) again? steps))
     (:do then
          (let (outer ... (kept #f) ...) setup ...)
          state
          (and more? (let ((variable value) ...) effect ... (set! kept variable) ... test))
          (let ((variable kept) ...))
          again?
          steps))
    ((_ then test (done ...) (_ outer state more? (_ ((variable value) . inner) . effects) . rest))
     (%ec-while then test (done ... (variable value kept))
                (:do outer state more? (let inner . effects) . rest)))))

;;; `(:until generator test)`: runs `generator` up to and including a value of which `test` is true.
(define-syntax :until
  (syntax-rules ()
    ((_ then (generator operand ...) test) (generator (%ec-until then test) operand ...))))

(define-syntax %ec-until
  (syntax-rules ()
    ((_ then test (_ outer state more? inner again? steps))
     (:do then outer state more? inner (and again? (not test)) steps))))

;;; `(:integers variable)`: 0, 1, 2 and so on. This and each generator like it may have
;;; `(index name)` after its variable, which counts the values from 0.
(define-syntax :integers
  (syntax-rules (index)
    ((_ then variable (index i)) (:parallel then (:integers variable) (:integers i)))
    ((_ then variable) (:do then ((variable 0)) #t ((+ variable 1))))))

;;; `(:let variable expression)`: the one value of `expression`.
(define-syntax :let
  (syntax-rules (index)
    ((_ then variable (index i) expression)
     (:parallel then (:let variable expression) (:integers i)))
    ((_ then variable expression)
     (:do then (let ()) ((variable expression)) #t (let ()) #f (variable)))))

;;; `(:list variable list ...)`: the items of the lists.
(define-syntax :list
  (syntax-rules (index)
    ((_ then variable (index i) items ...) (:parallel then (:list variable items ...) (:integers i)))
    ((_ then variable items)
     (:do then (let ((all items))) ((rest all)) (%if-more (':list all rest) #t #f)
          (let ((variable (car rest)))) #t ((cdr rest))))
    ((_ then variable items1 items2 ...) (:list then variable (append items1 items2 ...)))))

;;; `(:string variable string ...)`: the characters of the strings.
(define-syntax :string
  (syntax-rules (index)
    ((_ then variable (index i) text ...) (:parallel then (:string variable text ...) (:integers i)))
    ((_ then variable text)
     (%ec-by-index then variable text :string %checked-string-length string-ref))
    ((_ then variable text1 text2 ...) (:string then variable (string-append text1 text2 ...)))))

;;; `(:vector variable vector ...)`: the items of the vectors.
(define-syntax :vector
  (syntax-rules (index)
    ((_ then variable (index i) items ...)
     (:parallel then (:vector variable items ...) (:integers i)))
    ((_ then variable items)
     (%ec-by-index then variable items :vector %checked-vector-length vector-ref))
    ((_ then variable items1 items2 ...)
     (:vector then variable (vector-append items1 items2 ...)))))

(define-syntax %ec-by-index
  (syntax-rules ()
    ((_ then variable expression who measure ref)
     (:do then (let ((sequence expression))) ((at 0) (size (measure 'who sequence))) (< at size)
          (let ((variable (ref sequence at)))) #t ((+ at 1) size)))))

;;; `(:range variable [start] stop [step])`: the exact integers from `start`, or 0, up to but not
;;; including `stop`.
(define-syntax :range
  (syntax-rules (index)
    ((_ then variable (index i) bound ...) (:parallel then (:range variable bound ...) (:integers i)))
    ((_ then variable stop) (:range then variable 0 stop 1))
    ((_ then variable start stop) (:range then variable start stop 1))
    ((_ then variable start stop step)
     (:do then
          (let ((from start) (to stop) (by step))
            (%ec-check-integer from)
            (%ec-check-integer to)
            (%ec-check-integer by)
            (%ec-check-step ':range by))
          ((variable from))
          (if (< by 0) (> variable to) (< variable to))
          (let ())
          #t
          ((+ variable by))))))

(define (%ec-check-integer bound)
  (unless (exact-integer? bound) (%expected ':range "an exact integer" bound)))

(define (%ec-check-step who step)
  (when (zero? step) (%expected who "a step that is not zero" step)))

;;; `(:real-range variable [start] stop [step])`: like `:range`, for real numbers. Each value is
;;; computed from `start`, so errors of rounding do not add up.
(define-syntax :real-range
  (syntax-rules (index)
    ((_ then variable (index i) bound ...)
     (:parallel then (:real-range variable bound ...) (:integers i)))
    ((_ then variable stop) (:real-range then variable 0 stop 1))
    ((_ then variable start stop) (:real-range then variable start stop 1))
    ((_ then variable start stop step)
     (:do then
          (let ((from start) (to stop) (by step) (count #f))
            (set! count (%ec-real-count from to by))
            (when (inexact? count) (set! from (inexact from))))
          ((at 0))
          (< at count)
          (let ((variable (+ from (* at by)))))
          #t
          ((+ at 1))))))

;; It is inexact if any bound is.
(define (%ec-real-count from to by)
  (for-each (lambda (bound) (unless (real? bound) (%expected ':real-range "a real number" bound)))
            (list from to by))
  (%ec-check-step ':real-range by)
  (/ (- to from) by))

;;; `(:char-range variable first last)`: the characters from `first` up to and including `last`.
(define-syntax :char-range
  (syntax-rules (index)
    ((_ then variable (index i) first last)
     (:parallel then (:char-range variable first last) (:integers i)))
    ((_ then variable first last)
     (:do then
          (let ((from (%ec-character-code first)) (to (%ec-character-code last))))
          ((code from))
          (<= code to)
          (let ((variable (integer->char code))))
          #t
          ;; The surrogates are not characters.
          ((if (= code #xD7FF) #xE000 (+ code 1)))))))

(define (%ec-character-code bound)
  (if (char? bound) (char->integer bound) (%expected ':char-range "a character" bound)))

;;; `(:port variable port [read])`: what `(read port)` gives, up to the end of the input.
(define-syntax :port
  (syntax-rules (index)
    ((_ then variable (index i) operand ...)
     (:parallel then (:port variable operand ...) (:integers i)))
    ((_ then variable port) (:port then variable port read))
    ((_ then variable port reader)
     (:do then (let ((input port) (next reader))) ((variable (next input)))
          (not (eof-object? variable)) (let ()) #t ((next input))))))
