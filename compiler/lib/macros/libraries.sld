;;; Procedural macros.
(define-library (rnrs syntax-case)
  (export ... _ bound-identifier=? datum->syntax free-identifier=? generate-temporaries identifier?
          make-variable-transformer quasisyntax syntax syntax->datum syntax-case syntax-violation
          unsyntax unsyntax-splicing with-syntax))

;;; Every kind of procedural macro.
(define-library (microlisp macros)
  (export close-syntax define-macro defmacro er-macro-transformer identifier-syntax identifier=?
          ir-macro-transformer make-syntactic-closure rsc-macro-transformer sc-macro-transformer
          (rename syntax->datum strip-syntactic-closures) (rename syntax->datum strip-syntax)
          (rename syntax->datum identifier->symbol)
          (rename syntax->datum syntax-object->datum) (rename datum->syntax datum->syntax-object))
  (re-export (rnrs syntax-case)))
