;;; Ephemerons.
(define-library (srfi 124)
  (export ephemeron-broken? ephemeron-datum ephemeron-key ephemeron? make-ephemeron
          reference-barrier))

;;; Ephemerons, as in SRFI 124.
(define-library (scheme ephemeron)
  (re-export (srfi 124)))
