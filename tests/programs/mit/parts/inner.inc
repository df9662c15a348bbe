(set! seen (append seen (list (pwd) (current-load-pathname))))
