; lang: pieces
(declare (special depth))
(define (get) depth)
((lambda (depth) (get)) 3)
(set! foo (cons t nil))
