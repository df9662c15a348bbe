; compile: --sandbox
; exit: 65
; stderr: sandboxed.scm:5:1: error[MA04]: the transformer of `contents` failed
(define-macro (contents path) (call-with-input-file path read))
(contents "loaded.inc")
