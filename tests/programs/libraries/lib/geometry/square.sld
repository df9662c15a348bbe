(define-library (geometry square)
  (import (scheme base) (geometry tally))
  (include-library-declarations "square-exports.inc")
  (include "square-body.inc"))
