; run: --sandbox
(eval '(include "tests/programs/eval/greeting.inc") (interaction-environment))
; exit: 70
; stderr: sandbox
