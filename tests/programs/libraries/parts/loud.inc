(LIST 'Loud)
