(use-modules (ice-9 match))
(match '() (() 1) ((a . b) a))
; exit: 65
; stderr: :1:2: error[IN07]: this seems to be a program for Guile
