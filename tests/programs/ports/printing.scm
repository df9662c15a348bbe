(include "../numbers/checks.inc")

(define (printed print value)
  (let ((port (open-output-string)))
    (print value port)
    (get-output-string port)))

(define-record-type <node> (node next) node? (next node-next set-node-next!))

(define (nested depth)
  (do ((n 0 (+ n 1)) (inner '() (list inner))) ((= n depth) inner)))

(same
 ((printed write '(#\a #\space #\x0 #\x7f #\xa0 #\λ #\())
  "(#\\a #\\space #\\null #\\delete #\\xa0 #\\λ #\\()")
 ((printed write "\"\\|\a\t\n\x1;\x2028;é") "\"\\\"\\\\|\\a\\t\\n\\x1;\\x2028;é\"")
 ((printed write '(|| |a b| |1| |a\|b| + ...)) "(|| |a b| |1| |a\\|b| + ...)")
 ((printed display '("a" #\b |c d| #(#() #u8()) . 1.5)) "(a b c d #(#() #u8()) . 1.5)")
 ((printed write '(#0=(a) #0# . #1=(b . #1#))) "((a) (a) . #0=(b . #0#))")
 ((printed display '#2=#("a" #2#)) "#0=#(a #0#)")
 ((printed write-shared '(#3=(a) #4=#(#3#) #4#)) "(#0=(a) #1=#(#0#) #1#)")
 ((printed write-simple '(#5=(a) #5#)) "((a) (a))")
 ((let ((ring (node #f))) (set-node-next! ring ring) (printed write ring)) "#0=#<node #0#>")
 ((printed write (list car (delay 1) (eof-object) (current-input-port)))
  "(#<procedure car> #<promise> #<eof> #<input port>)")
 ((printed write (guard (e (#t e)) (error "bad" 1))) "#<error \"bad\" (1)>")
 ((string-length (printed write (nested 100000))) 200002)
 ((equal? (read (open-input-string (printed write (nested 100000)))) (nested 100000)) #t))
; skip: stress
