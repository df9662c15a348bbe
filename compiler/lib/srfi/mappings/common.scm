;; For each @ in: mapping hashmap
;; SRFI 146: what mappings and hashmaps have in common. Both are persistent, so the `!` variants
;; leave their operands alone, as the SRFI allows.

(define (%checked-@ who object) (if (%@? object) object (%expected who "a @" object)))

(define (%@-lookup who table key) (%@-entry who (%checked-@ who table) key))

(define (%@-key+value entry) (values (%@-entry-key entry) (%@-entry-value entry)))

(define (%@-put who table key value)
  (%check-accepted who (%@-comparator (%checked-@ who table)) key)
  (%@-insert who table key value))

(define (%@-put-new who table key value)
  (%check-accepted who (%@-comparator table) key)
  (if (%@-entry who table key) table (%@-insert who table key value)))

(define (%@-fold who combine seed table) (%@-fold-entries combine seed (%checked-@ who table)))

(define (%@-put-each who put table operands)
  (%fold-keys-and-values who (lambda (key value table) (put who table key value))
                         (%checked-@ who table)
                         operands))

(define (%@-adjoin who table operands) (%@-put-each who %@-put-new table operands))

;;; `(@ comparator key value ...)`: a @ of these entries; the first of a key wins.
(define (@ comparator . operands) (%@-adjoin '@ (%empty-@ '@ comparator) operands))

(define (%@-unfold who stop? mapper successor seed comparator)
  (let next ((seed seed) (table (%empty-@ who comparator)))
    (if (stop? seed)
        table
        (let-values (((key value) (mapper seed)))
          (next (successor seed) (%@-put-new who table key value))))))

;;; `(@-unfold stop? mapper successor seed comparator)`: a @ of the key and value that `mapper`
;;; returns for each seed, up to the one that satisfies `stop?`.
(define (@-unfold stop? mapper successor seed comparator)
  (%@-unfold '@-unfold stop? mapper successor seed comparator))

(define (%@-adjoin-alist who table entries)
  (%fold who (lambda (entry table) (%@-put-new who table (%entry-key who entry) (cdr entry)))
         (%checked-@ who table)
         entries))

;;; `(alist->@ comparator alist)`: a @ of the entries; the first of a key wins.
(define (alist->@ comparator entries)
  (%@-adjoin-alist 'alist->@ (%empty-@ 'alist->@ comparator) entries))

;;; `(alist->@! @ alist)`: the @ with the entries whose keys it lacks.
(define (alist->@! table entries) (%@-adjoin-alist 'alist->@! table entries))

;;; `(@? obj)`: whether `obj` is a @.
(define (@? object) (%@? object))

;;; `(@-contains? @ key)`: whether `key` has a value.
(define (@-contains? table key) (and (%@-lookup '@-contains? table key) #t))

;;; `(@-size @)`: the number of keys.
(define (@-size table) (%@-size (%checked-@ '@-size table)))

;;; `(@-empty? @)`: whether it has no keys.
(define (@-empty? table) (= (%@-size (%checked-@ '@-empty? table)) 0))

;;; `(@-key-comparator @)`: the comparator of its keys.
(define (@-key-comparator table) (%@-comparator (%checked-@ '@-key-comparator table)))

;; Without `failure`, a missing key is an error.
(define (%@-ref who table key failure success)
  (let ((entry (%@-lookup who table key)))
    (cond (entry (success (%@-entry-value entry)))
          (failure (%call-failure who failure))
          (else (%error who "the @ has no key" key)))))

;;; `(@-ref @ key [failure [success]])`: the value of `key`, passed to `success` if that is given. A
;;; missing key calls `failure`, or is an error.
(define @-ref
  (case-lambda
    ((table key) (%@-ref '@-ref table key #f values))
    ((table key failure) (%@-ref '@-ref table key failure values))
    ((table key failure success) (%@-ref '@-ref table key failure success))))

(define (%@-ref/default who table key default)
  (let ((entry (%@-lookup who table key)))
    (if entry (%@-entry-value entry) default)))

;;; `(@-ref/default @ key default)`: the value of `key`, or `default`.
(define (@-ref/default table key default) (%@-ref/default '@-ref/default table key default))

;;; `(@-adjoin @ key value ...)`: the @ with those of the entries whose keys it lacks.
(define (@-adjoin table . operands) (%@-adjoin '@-adjoin table operands))

;;; `(@-adjoin! @ key value ...)`: the same as `@-adjoin`.
(define (@-adjoin! table . operands) (%@-adjoin '@-adjoin! table operands))

(define-syntax %@-setter
  (syntax-rules ()
    ((_ who)
     (case-lambda
       ((table key value) (%@-put who table key value))
       ((table . operands) (%@-put-each who %@-put table operands))))))

;;; `(@-set @ key value ...)`: the @ in which each key has the value that follows it.
(define @-set (%@-setter '@-set))

;;; `(@-set! @ key value ...)`: the same as `@-set`.
(define @-set! (%@-setter '@-set!))

(define (%@-replace who table key value)
  (if (%@-lookup who table key) (%@-put who table key value) table))

;;; `(@-replace @ key value)`: like `@-set`, but only if `key` has a value already.
(define (@-replace table key value) (%@-replace '@-replace table key value))

;;; `(@-replace! @ key value)`: the same as `@-replace`.
(define (@-replace! table key value) (%@-replace '@-replace! table key value))

(define (%@-delete who table keys)
  (%fold who (lambda (key table) (%@-without who table key)) (%checked-@ who table) keys))

;;; `(@-delete @ key ...)`: the @ without these keys.
(define (@-delete table . keys) (%@-delete '@-delete table keys))

;;; `(@-delete! @ key ...)`: the same as `@-delete`.
(define (@-delete! table . keys) (%@-delete '@-delete! table keys))

;;; `(@-delete-all @ keys)`: the @ without the keys in a list.
(define (@-delete-all table keys) (%@-delete '@-delete-all table keys))

;;; `(@-delete-all! @ keys)`: the same as `@-delete-all`.
(define (@-delete-all! table keys) (%@-delete '@-delete-all! table keys))

(define (%@-intern who table key failure)
  (%@-ref who table key
          (lambda ()
            (let ((value (%call-failure who failure)))
              (values (%@-put who table key value) value)))
          (lambda (value) (values table value))))

;;; `(@-intern @ key failure)`: two values, a @ that has `key` and the value of `key`. If it had
;;; none, it is given the result of `failure`.
(define (@-intern table key failure) (%@-intern '@-intern table key failure))

;;; `(@-intern! @ key failure)`: the same as `@-intern`.
(define (@-intern! table key failure) (%@-intern '@-intern! table key failure))

(define (%@-update who table key proc options)
  (let ((failure (and (pair? options) (car options)))
        (success (if (pair? options) (%optional who (cdr options) values) values)))
    (%@-put who table key (proc (%@-ref who table key failure success)))))

;;; `(@-update @ key proc [failure [success]])`: the @ in which `key` has `proc` of what `@-ref`
;;; gives.
(define (@-update table key proc . options) (%@-update '@-update table key proc options))

;;; `(@-update! @ key proc [failure [success]])`: the same as `@-update`.
(define (@-update! table key proc . options) (%@-update '@-update! table key proc options))

(define (%@-update/default who table key proc default)
  (%@-put who table key (proc (%@-ref/default who table key default))))

;;; `(@-update/default @ key proc default)`: the @ in which `key` has `proc` of its value or of
;;; `default`.
(define (@-update/default table key proc default)
  (%@-update/default '@-update/default table key proc default))

;;; `(@-update!/default @ key proc default)`: the same as `@-update/default`.
(define (@-update!/default table key proc default)
  (%@-update/default '@-update!/default table key proc default))

(define (%@-pop who table optional-failure)
  (let ((entry (%@-find-entry (lambda (key value) #t) (%checked-@ who table)))
        (failure (%optional who optional-failure #f)))
    (cond (entry (let ((key (%@-entry-key entry)))
                   (values (%@-without who table key) key (%@-entry-value entry))))
          (failure (%call-failure who failure))
          (else (%error who "the @ is empty")))))

;;; `(@-pop @ [failure])`: three values, the @ without its first entry, and that entry's key and
;;; value. An empty @ calls `failure`, or is an error.
(define (@-pop table . failure) (%@-pop '@-pop table failure))

;;; `(@-pop! @ [failure])`: the same as `@-pop`.
(define (@-pop! table . failure) (%@-pop '@-pop! table failure))

(define (%@-search who table key failure success)
  (let ((entry (%@-lookup who table key)))
    (if entry
        (success (%@-entry-key entry)
                 (%@-entry-value entry)
                 (lambda (new-key value result)
                   (values (%@-put who (%@-without who table key) new-key value) result))
                 (lambda (result) (values (%@-without who table key) result)))
        (failure (lambda (value result) (values (%@-put who table key value) result))
                 (lambda (result) (values table result))))))

;;; `(@-search @ key failure success)`: calls `(failure insert ignore)` or `(success key value
;;; update remove)`, which must end with `(insert value obj)`, `(ignore obj)`, `(update key value
;;; obj)` or `(remove obj)`. Returns the @ so changed, and `obj`.
(define (@-search table key failure success) (%@-search '@-search table key failure success))

;;; `(@-search! @ key failure success)`: the same as `@-search`.
(define (@-search! table key failure success) (%@-search '@-search! table key failure success))

(define (%@-find who wanted? table) (%@-find-entry wanted? (%checked-@ who table)))

;;; `(@-find pred @ failure)`: two values, the first key and value that satisfy `pred`; or else the
;;; result of `failure`.
(define (@-find wanted? table failure)
  (let ((entry (%@-find '@-find wanted? table)))
    (if entry (%@-key+value entry) (%call-failure '@-find failure))))

;;; `(@-count pred @)`: how many entries satisfy `(pred key value)`.
(define (@-count counts? table)
  (%@-fold '@-count (lambda (key value total) (if (counts? key value) (+ total 1) total)) 0 table))

;;; `(@-any? pred @)`: whether some entry satisfies `(pred key value)`.
(define (@-any? test table) (and (%@-find '@-any? test table) #t))

;;; `(@-every? pred @)`: whether every entry satisfies `(pred key value)`.
(define (@-every? test table)
  (not (%@-find '@-every? (lambda (key value) (not (test key value))) table)))

(define (%@-map->list who proc table)
  (reverse (%@-fold who (lambda (key value items) (cons (proc key value) items)) '() table)))

;;; `(@-keys @)`: a list of the keys.
(define (@-keys table) (%@-map->list '@-keys (lambda (key value) key) table))

;;; `(@-values @)`: a list of the values, in the order of `@-keys`.
(define (@-values table) (%@-map->list '@-values (lambda (key value) value) table))

;;; `(@-entries @)`: two values, a list of the keys and one of their values.
(define (@-entries table) (values (@-keys (%checked-@ '@-entries table)) (@-values table)))

;;; `(@->alist @)`: a list of `(key . value)`, in the order of `@-keys`.
(define (@->alist table) (%@-map->list '@->alist cons table))

;;; `(@-map->list proc @)`: a list of `(proc key value)` for each entry.
(define (@-map->list proc table) (%@-map->list '@-map->list proc table))

(define (%@-map who proc comparator table)
  (%@-fold who
           (lambda (key value result)
             (let-values (((key value) (proc key value)))
               (%@-put-new who result key value)))
           (%empty-@ who comparator)
           table))

;;; `(@-map proc comparator @)`: a @ of the key and value that `(proc key value)` returns for each
;;; entry.
(define (@-map proc comparator table) (%@-map '@-map proc comparator table))

;;; `(@-for-each proc @)`: calls `(proc key value)` on each entry.
(define (@-for-each proc table)
  (%@-fold '@-for-each (lambda (key value nothing) (proc key value) nothing) (if #f #f) table))

;;; `(@-fold kons knil @)`: folds `(kons key value result)` over the entries.
(define (@-fold combine seed table) (%@-fold '@-fold combine seed table))

(define (%@-filter who keep? table) (%@-filter-entries who keep? (%checked-@ who table)))

(define (%@-remove who drop? table)
  (%@-filter who (lambda (key value) (not (drop? key value))) table))

;;; `(@-filter pred @)`: a @ of the entries that satisfy `(pred key value)`.
(define (@-filter keep? table) (%@-filter '@-filter keep? table))

;;; `(@-filter! pred @)`: the same as `@-filter`.
(define (@-filter! keep? table) (%@-filter '@-filter! keep? table))

;;; `(@-remove pred @)`: a @ of the entries that do not satisfy `(pred key value)`.
(define (@-remove drop? table) (%@-remove '@-remove drop? table))

;;; `(@-remove! pred @)`: the same as `@-remove`.
(define (@-remove! drop? table) (%@-remove '@-remove! drop? table))

(define (%@-partition who keep? table)
  (let ((kept (%@-filter who keep? table)))
    (values kept (%@-difference who table kept))))

;;; `(@-partition pred @)`: two values, a @ of the entries that satisfy `(pred key value)` and one
;;; of the others.
(define (@-partition keep? table) (%@-partition '@-partition keep? table))

;;; `(@-partition! pred @)`: the same as `@-partition`.
(define (@-partition! keep? table) (%@-partition '@-partition! keep? table))

;;; `(@-copy @)`: the @ itself, as it never changes.
(define (@-copy table) (%checked-@ '@-copy table))
