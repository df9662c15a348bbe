; R6RS test scripts read the counts after their last `test-end`.
(import (rnrs) (srfi :64))
(test-begin "sums")
(test-equal 4 (+ 2 2))
(test-end "sums")
(write (list (test-runner-current) (test-runner-pass-count (test-runner-get))))
