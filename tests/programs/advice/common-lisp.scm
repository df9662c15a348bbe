(defun size (x &optional y) (if (null x) () (setq y (mapcar 'size x))))
(princ (size t))
; exit: 65
; stderr: :1:2: error[IN07]: this seems to be a program for Common Lisp
