(library (shapes square (1 2)) (export area) (import (ikarus)))
