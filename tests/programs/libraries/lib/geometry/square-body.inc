(define (area side) (count!) (* side side))
