; A file for Chez Scheme.
(import (rnrs))
(display (car (list 1)))
