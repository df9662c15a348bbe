(import (chicken base) srfi-1)
(print (fold + 0 '(1 2)))
; exit: 65
; stderr: :1:9: error[IN07]: this seems to be a program for Chicken
