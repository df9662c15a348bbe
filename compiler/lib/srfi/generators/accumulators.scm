;; SRFI 158: accumulators. One takes objects one by one, and gives its result when it is passed the
;; end-of-file object.

;;; `(make-accumulator kons knil finalize)`: an accumulator that folds `kons` over what it is given.
;;; Its result is `finalize` of that.
(define (make-accumulator combine state finalize)
  (%check-procedure 'make-accumulator combine)
  (%check-procedure 'make-accumulator finalize)
  (lambda (item)
    (if (eof-object? item) (finalize state) (set! state (combine item state)))))

;;; `(count-accumulator)`: an accumulator that counts.
(define (count-accumulator) (make-accumulator (lambda (item total) (+ total 1)) 0 values))

;;; `(list-accumulator)`: an accumulator of a list.
(define (list-accumulator) (make-accumulator cons '() reverse))

;;; `(reverse-list-accumulator)`: an accumulator of a list in reverse order.
(define (reverse-list-accumulator) (make-accumulator cons '() values))

;;; `(vector-accumulator)`: an accumulator of a vector.
(define (vector-accumulator) (make-accumulator cons '() reverse-list->vector))

;;; `(reverse-vector-accumulator)`: an accumulator of a vector in reverse order.
(define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))

(define (%storing-accumulator who items size at store!)
  (%check-index who at 0 size)
  (make-accumulator (lambda (item index)
                      (when (= index size) (%error who "there is no room for" item))
                      (store! index item)
                      (+ index 1))
                    at
                    (lambda (index) items)))

;;; `(vector-accumulator! vector at)`: an accumulator that stores into `vector` from index `at` on.
(define (vector-accumulator! items at)
  (%storing-accumulator 'vector-accumulator! items
                        (%checked-vector-length 'vector-accumulator! items) at
                        (lambda (index item) (vector-set! items index item))))

;;; `(string-accumulator)`: an accumulator of a string, from characters.
(define (string-accumulator)
  (make-accumulator (lambda (item items) (cons (%checked-character 'string-accumulator item) items))
                    '()
                    (lambda (items) (list->string (reverse items)))))

;;; `(bytevector-accumulator)`: an accumulator of a bytevector.
(define (bytevector-accumulator)
  (make-accumulator cons '()
                    (lambda (bytes) (%list->u8vector 'bytevector-accumulator (reverse bytes)))))

;;; `(bytevector-accumulator! bytevector at)`: an accumulator that stores into `bytevector` from
;;; index `at` on.
(define (bytevector-accumulator! bytes at)
  (%storing-accumulator 'bytevector-accumulator! bytes
                        (%checked-u8vector-length 'bytevector-accumulator! bytes) at
                        (lambda (index byte)
                          (%numeric-vector-set! 'bytevector-accumulator! bytes index byte))))

(define (%arithmetic-accumulator who operate)
  (make-accumulator (lambda (item result)
                      (if (number? item) (operate result item) (%expected who "a number" item)))
                    (operate)
                    values))

;;; `(sum-accumulator)`: an accumulator of a sum.
(define (sum-accumulator) (%arithmetic-accumulator 'sum-accumulator +))

;;; `(product-accumulator)`: an accumulator of a product.
(define (product-accumulator) (%arithmetic-accumulator 'product-accumulator *))
