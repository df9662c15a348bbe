;;; Immutable lists with fast indexing: SRFI 101, with `r` in its names.
(define-library (scheme rlist)
  (export list->rlist make-rlist rappend rcaaaar rcaaadr rcaaar rcaadar rcaaddr rcaadr rcaar rcadaar
          rcadadr rcadar rcaddar rcadddr rcaddr rcadr rcar rcdaaar rcdaadr rcdaar rcdadar rcdaddr
          rcdadr rcdar rcddaar rcddadr rcddar rcdddar rcddddr rcdddr rcddr rcdr rcons rfor-each
          rlength rlength<=? rlist rlist->list rlist-ref rlist-ref/update rlist-set rlist-tail
          rlist? rmap rpair? rquote rreverse (rename equal? requal?) (rename null? rnull?)))

;;; Immutable lists with fast indexing, under the names of ordinary lists.
(define-library (srfi 101)
  (export equal? null? (rename list->rlist linear-access-list->random-access-list)
          (rename make-rlist make-list) (rename rappend append) (rename rcaaaar caaaar)
          (rename rcaaadr caaadr) (rename rcaaar caaar) (rename rcaadar caadar)
          (rename rcaaddr caaddr) (rename rcaadr caadr) (rename rcaar caar) (rename rcadaar cadaar)
          (rename rcadadr cadadr) (rename rcadar cadar) (rename rcaddar caddar)
          (rename rcadddr cadddr) (rename rcaddr caddr) (rename rcadr cadr) (rename rcar car)
          (rename rcdaaar cdaaar) (rename rcdaadr cdaadr) (rename rcdaar cdaar)
          (rename rcdadar cdadar) (rename rcdaddr cdaddr) (rename rcdadr cdadr) (rename rcdar cdar)
          (rename rcddaar cddaar) (rename rcddadr cddadr) (rename rcddar cddar)
          (rename rcdddar cdddar) (rename rcddddr cddddr) (rename rcdddr cdddr) (rename rcddr cddr)
          (rename rcdr cdr) (rename rcons cons) (rename rfor-each for-each) (rename rlength length)
          (rename rlength<=? length<=?) (rename rlist list)
          (rename rlist->list random-access-list->linear-access-list) (rename rlist-ref list-ref)
          (rename rlist-ref/update list-ref/update) (rename rlist-set list-set)
          (rename rlist-tail list-tail) (rename rlist? list?) (rename rmap map)
          (rename rpair? pair?) (rename rquote quote) (rename rreverse reverse)))
