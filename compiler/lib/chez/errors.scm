;; Raising and showing conditions, as Chez Scheme does.

;;; `(errorf who template obj ...)`: raises an error whose message is what `format` gives.
(define (errorf who template . objects)
  (%r6rs:error who (%format 'errorf template objects #f #f)))

;;; `(assertion-violationf who template obj ...)`: like `errorf`, but raises `&assertion`.
(define (assertion-violationf who template . objects)
  (assertion-violation who (%format 'assertion-violationf template objects #f #f)))

(define (%warn who message irritants)
  (let ((raised (condition (make-warning)
                           (if who (make-who-condition who) (condition))
                           (make-message-condition message)
                           (make-irritants-condition irritants))))
    (cond ((pair? (%handlers)) (raise-continuable raised))
          (else (display-condition raised (current-error-port))
                (newline (current-error-port))))))

;;; `(warning who message irritant ...)`: raises a continuable `&warning`. If there is no handler,
;;; it goes to the error port, and the program goes on.
(define (warning who message . irritants)
  (unless (string? message) (%expected 'warning "a message" message))
  (%warn who message irritants))

;;; `(warningf who template obj ...)`: like `warning`, with the message that `format` gives.
(define (warningf who template . objects)
  (%warn who (%format 'warningf template objects #f #f) '()))

;;; `(syntax-error form string ...)`: rejects `form`, with the strings joined as the message.
(define (%chez:syntax-error form . words)
  (%check-strings 'syntax-error words)
  (%reject-syntax #f (if (null? words) "invalid syntax" (apply string-append words)) form #f))

(define (%display-details raised port)
  (let ((irritants (if (irritants-condition? raised) (condition-irritants raised) '())))
    (display (condition-message raised) port)
    (when (and (syntax-violation? raised) (syntax-violation-form raised))
      (when (syntax-violation-subform raised)
        (fprintf port " ~s in" (syntax->datum (syntax-violation-subform raised))))
      (fprintf port " ~s" (syntax->datum (syntax-violation-form raised))))
    (cond ((not (pair? irritants)))
          ((null? (cdr irritants)) (fprintf port " with irritant ~s" (car irritants)))
          (else (fprintf port " with irritants ~s" irritants)))))

;;; `(display-condition obj [port])`: prints what was raised, in the words of Chez Scheme.
(define (display-condition raised . optional-port)
  (let ((port (%optional 'display-condition optional-port (current-output-port))))
    (%check-text-sink 'display-condition port)
    (display (if (warning? raised) "Warning" "Exception") port)
    (cond ((not (condition? raised)) (fprintf port " occurred with non-condition value ~s" raised))
          ((message-condition? raised)
           (when (who-condition? raised) (fprintf port " in ~a" (condition-who raised)))
           (display ": " port)
           (%display-details raised port))
          (else
           (display " occurred with condition components:" port)
           (let ((parts (simple-conditions raised)))
             (for-each (lambda (part index)
                         (fprintf port "\n  ~a. ~a" index (record-type-name (record-rtd part))))
                       parts
                       (enumerate parts)))))))
