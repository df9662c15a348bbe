; run: --sandbox
(load "tests/programs/eval/greeting.inc")
; exit: 70
; stderr: sandbox
