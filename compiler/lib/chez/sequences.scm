;; Chez Scheme's procedures on strings, vectors and bytevectors.

;;; `(char- char1 char2)`: the difference of their codes.
(define (char- one other)
  (%check-char 'char- one)
  (%check-char 'char- other)
  (- (char->integer one) (char->integer other)))

(define (%counted-end who start count size)
  (%check-index who start 0 size)
  (%check-index who count 0 (- size start))
  (+ start count))

;;; `(string-copy! from start to at count)`: copies `count` characters.
(define (%chez:string-copy! from start to at count)
  (let ((size (%checked-string-length 'string-copy! from)))
    (string-copy! to at from start (%counted-end 'string-copy! start count size))))

;;; `(substring-fill! string start end char)`: stores `char` throughout the range.
(define (substring-fill! text start end filler)
  (%check-range 'substring-fill! start end (%checked-string-length 'substring-fill! text))
  (%check-char 'substring-fill! filler)
  (string-fill! text filler start end))

;;; `(string-truncate! string k)`: a string of the first `k` characters. The operand keeps its
;;; length.
(define (string-truncate! text count)
  (%check-index 'string-truncate! count 0 (%checked-string-length 'string-truncate! text))
  (substring text 0 count))

;;; `(bytevector-truncate! bytevector k)`: a bytevector of the first `k` bytes. The operand keeps
;;; its length.
(define (bytevector-truncate! bytes count)
  (unless (bytevector? bytes) (%expected 'bytevector-truncate! "a bytevector" bytes))
  (%check-index 'bytevector-truncate! count 0 (bytevector-length bytes))
  (bytevector-copy bytes 0 count))

;;; `(vector-copy vector [start count])`: a new vector of all the elements, or of `count` of them.
(define %chez:vector-copy
  (case-lambda
    ((items) (vector-copy items))
    ((items start count)
     (vector-copy items start
                  (%counted-end 'vector-copy start count
                                (%checked-vector-length 'vector-copy items))))))
