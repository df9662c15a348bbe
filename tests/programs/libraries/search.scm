; compile: -I tests/programs/libraries/lib
(import (scheme base) (scheme write) (geometry square) (geometry tally))
(write (list (area 3) (area 4) tally))
