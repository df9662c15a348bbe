; compile: -I tests/programs/libraries/lib
(import (scheme base) (scheme eval) (scheme write))
(write (eval '(area 5) (environment '(geometry square))))
(write (eval 'tally (environment '(geometry tally))))
