;; MIT Scheme's small containers: 1D and 2D tables, cells and weak pairs.

(define-record-type %mit:1d-table (%make-1d-table entries) %1d-table? (entries %1d-table-entries))

(define (%checked-1d-entries who table)
  (if (%1d-table? table) (%1d-table-entries table) (%expected who "a 1D table" table)))

;;; `(make-1d-table)`: a new table whose keys are compared with `eqv?`.
(define (make-1d-table) (%make-1d-table (make-eqv-hashtable)))

;;; `(1d-table? obj)`: whether `obj` is a 1D table.
(define (1d-table? object) (%1d-table? object))

;;; `(1d-table/put! table key value)`: gives `key` that value.
(define (1d-table/put! table key value)
  (hashtable-set! (%checked-1d-entries '1d-table/put! table) key value))

;;; `(1d-table/get table key default)`: the value of `key`, or else `default`.
(define (1d-table/get table key default)
  (hashtable-ref (%checked-1d-entries '1d-table/get table) key default))

;;; `(1d-table/lookup table key if-found if-missing)`: `(if-found value)`, or else `(if-missing)`.
(define (1d-table/lookup table key if-found if-missing)
  (let ((entries (%checked-1d-entries '1d-table/lookup table)))
    (if (hashtable-contains? entries key) (if-found (hashtable-ref entries key #f)) (if-missing))))

;;; `(1d-table/remove! table key)`: removes `key`.
(define (1d-table/remove! table key)
  (hashtable-delete! (%checked-1d-entries '1d-table/remove! table) key))

;;; `(1d-table/alist table)`: an association list of the entries.
(define (1d-table/alist table) (hash-table->alist (%checked-1d-entries '1d-table/alist table)))

;; For each first key, a table by the second.
(define %2d-rows (make-eq-hashtable))

;;; `(2d-put! x y value)`: stores `value` under the two keys, in the one 2D table.
(define (2d-put! x y value)
  (hashtable-set! (hash-table-intern! %2d-rows x make-eq-hashtable) y value))

;;; `(2d-get x y)`: the value under the two keys, or `#f`.
(define (2d-get x y)
  (let ((row (hashtable-ref %2d-rows x #f)))
    (and row (hashtable-ref row y #f))))

;;; `(2d-remove! x y)`: removes the value under the two keys.
(define (2d-remove! x y)
  (let ((row (hashtable-ref %2d-rows x #f)))
    (when row (hashtable-delete! row y))))

;;; `(2d-get-alist-x x)`: an association list of the second keys and values that go with `x`.
(define (2d-get-alist-x x)
  (let ((row (hashtable-ref %2d-rows x #f)))
    (if row (hash-table->alist row) '())))

;;; `(2d-get-alist-y y)`: an association list of the first keys and values that go with `y`.
(define (2d-get-alist-y y)
  (filter-map (lambda (entry)
                (and (hashtable-contains? (cdr entry) y)
                     (cons (car entry) (hashtable-ref (cdr entry) y #f))))
              (hash-table->alist %2d-rows)))

;;; `(make-cell [obj])`: a new box.
(define (make-cell . optional-contents) (box (%optional 'make-cell optional-contents #f)))

(define-record-type %mit:weak-pair
  (%make-weak-pair first rest)
  %weak-pair?
  (first %weak-first %set-weak-first!)
  (rest %weak-rest %set-weak-rest!))

(define (%checked-weak-pair who object)
  (if (%weak-pair? object) object (%expected who "a weak pair" object)))

;;; `(weak-cons first rest)`: a weak pair, which does not keep `first` alive.
(define (%mit:weak-cons first rest) (%make-weak-pair (make-ephemeron first #f) rest))

;;; `(weak-pair? obj)`: whether `obj` is a weak pair.
(define (weak-pair? object) (%weak-pair? object))

;;; `(weak-car weak-pair)`: its first part, or `#f` once that has been collected.
(define (weak-car pair) (ephemeron-key (%weak-first (%checked-weak-pair 'weak-car pair))))

;;; `(weak-pair/car? weak-pair)`: whether its first part is there, and is not `#f`.
(define (weak-pair/car? pair) (and (weak-car (%checked-weak-pair 'weak-pair/car? pair)) #t))

;;; `(weak-cdr weak-pair)`: its second part.
(define (weak-cdr pair) (%weak-rest (%checked-weak-pair 'weak-cdr pair)))

;;; `(weak-set-car! weak-pair obj)`: changes its first part.
(define (weak-set-car! pair first)
  (%set-weak-first! (%checked-weak-pair 'weak-set-car! pair) (make-ephemeron first #f)))

;;; `(weak-set-cdr! weak-pair obj)`: changes its second part.
(define (weak-set-cdr! pair rest) (%set-weak-rest! (%checked-weak-pair 'weak-set-cdr! pair) rest))
