(DEFINE FOLDED 'Folded-Too)
