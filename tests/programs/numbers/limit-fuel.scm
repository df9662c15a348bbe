; run: --fuel 100000
; exit: 75
; stderr: --fuel
;; One call can cost more fuel than there is.
(display (even? (expt 3 100000000)))
